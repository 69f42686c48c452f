import { createWriteStream, mkdirSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { extract, list } from 'tar';
import { openPromise } from 'yauzl';

/** Unpacks a .zip or a .tar.gz. It throws if anything in it would lie, or lead, outside the folder. */
export function unpackArchive(file: string, folder: string, signal?: AbortSignal): Promise<void> {
  return file.endsWith('.zip') ? unpackZip(file, folder, signal) : unpackTar(file, folder, signal);
}

async function unpackTar(file: string, folder: string, signal: AbortSignal | undefined): Promise<void> {
  const entries: { path: string; target: string | undefined }[] = [];
  await list({
    file,
    strict: true,
    onReadEntry({ path, linkpath, type }) {
      const from = type === 'SymbolicLink' && !isRooted(linkpath ?? '') ? `${posix.dirname(path)}/` : '';
      entries.push({ path, target: linkpath ? from + linkpath : undefined });
    },
  });
  const links = new Set(entries.flatMap(({ path, target }) => (target ? posix.normalize(path) : [])));
  const stray = entries.find(({ path, target }) => strays(path, links) || (target && strays(target, links)));
  if (stray) throw new Error(`\`${stray.path}\` leads outside its folder`);
  // Synchronous, so that nothing is still being written when a failure is cleaned up.
  signal?.throwIfAborted();
  extract({ file, cwd: folder, strict: true, preserveOwner: false, sync: true });
}

/** A path that goes through a link is refused too, since `..` after one can end anywhere. */
function strays(path: string, links: Set<string>): boolean {
  let place = '.';
  for (const name of path.split(/[/\\]/)) {
    if (links.has(place)) return true;
    place = posix.join(place, name);
    if (place === '..') return true;
  }
  return isRooted(path);
}

function isRooted(path: string): boolean {
  return /^([/\\]|[a-z]:)/i.test(path);
}

/** yauzl refuses absolute names and `..`, and no entry ever becomes a link. */
async function unpackZip(file: string, folder: string, signal: AbortSignal | undefined): Promise<void> {
  const zip = await openPromise(file);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.endsWith('/')) continue;
    const path = join(folder, entry.fileName);
    const isExecutable = (entry.externalFileAttributes >>> 16) & 0o111;
    mkdirSync(dirname(path), { recursive: true });
    const content = await zip.openReadStreamPromise(entry);
    await pipeline(content, createWriteStream(path, { mode: isExecutable ? 0o755 : 0o644 }), { signal });
  }
}
