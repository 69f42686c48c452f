// A hook may also choose files by content, or take them all. A seal beside each version shows whether it is still what
// it was, and holds a compressed copy, in which no search finds any text. While sealed, a version is a plain file: no
// hook takes it for a program, or follows it as a link. Each step can be repeated after a kill.
import { chmodSync, readFileSync, readlinkSync, type Stats, symlinkSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { rawBlobId } from '../../git/content.ts';
import { fsPath } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode } from '../../support/errors.ts';
import { whenFree } from '../../support/held-files.ts';
import { flush, remove, replace, statOf } from './disk.ts';

/** Compressing a larger file would hold up every commit, so its seal has only the checksum. */
const MAX_COPY_BYTES = 8 * 2 ** 20;
const EXECUTABLE_BITS = 0o111;

/** The first line of a seal. The copy follows it. */
interface Header {
  id: string | undefined;
  size: number;
  permissions: number;
  isLink: boolean;
}

/** `repaired`: it had changed, and is whole again. `damaged`: it or its seal has changed for good. */
type Condition = 'intact' | 'repaired' | 'damaged';

export function sealOf(file: string): string {
  return `${file}.seal`;
}

export function seal(file: string): void {
  const stats = statOf(file);
  // Windows may not let us make a link again.
  const isLink = !IS_WINDOWS && Boolean(stats?.isSymbolicLink());
  if (!stats || !(stats.isFile() || isLink)) return;
  const content = isLink ? readlinkSync(fsPath(file), 'buffer') : contentOf(file, stats);
  const header: Header = { id: rawBlobId(file), size: stats.size, permissions: stats.mode & 0o7777, isLink };
  const packed = gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), content]), { level: 1 });
  writeInPlaceOf(sealOf(file), (draft) => writeFileSync(draft, packed));
  // A mode belongs to every hard link, and only the owner may change it.
  const isProgram = stats.mode & EXECUTABLE_BITS && stats.nlink === 1 && stats.uid === process.getuid?.();
  if (!isLink && !isProgram) return;
  flush(sealOf(file));
  if (isLink) writeInPlaceOf(file, (draft) => writeFileSync(draft, content));
  else chmodSync(fsPath(file), header.permissions & ~EXECUTABLE_BITS);
}

export function hasChangedSinceSealed(file: string): boolean {
  return statOf(sealOf(file)) !== undefined && readSeal(file)?.id !== rawBlobId(file);
}

/** Gives a version the bytes that it was sealed with. `setAside` takes away what something else has made of it. */
export function mend(file: string, setAside: (changed: string) => void = remove): Condition {
  if (!hasChangedSinceSealed(file)) return 'intact';
  const sealed = readSeal(file);
  if (!sealed?.id || sealed.content.length !== sealed.size) return 'damaged';
  writeInPlaceOf(file, (draft) => {
    writeFileSync(draft, sealed.content);
    if (statOf(file)) setAside(file);
  });
  return 'repaired';
}

/** Makes a version a program or a link again, if it was one. Call `mend` first. */
export function unseal(file: string): void {
  if (!statOf(sealOf(file))) return;
  const [sealed, stats] = [readSeal(file), statOf(file)];
  if (sealed && stats?.isFile()) {
    if (sealed.isLink) writeInPlaceOf(file, (draft) => symlinkSync(sealed.content, draft));
    else if ((stats.mode & 0o7777) !== sealed.permissions) chmodSync(fsPath(file), sealed.permissions);
  }
  remove(sealOf(file));
}

/** Undefined if it is damaged. */
function readSeal(file: string): (Header & { content: Buffer }) | undefined {
  const packed = whenFree(() => readFileSync(fsPath(sealOf(file))));
  try {
    const bytes = gunzipSync(packed);
    const end = bytes.indexOf('\n');
    return { ...JSON.parse(bytes.toString('utf8', 0, end)), content: bytes.subarray(end + 1) };
  } catch {
    return undefined;
  }
}

/** Empty for a file that is too large, or that nobody may read. */
function contentOf(file: string, { size }: Stats): Buffer {
  try {
    if (size <= MAX_COPY_BYTES) return whenFree(() => readFileSync(fsPath(file)));
  } catch (error) {
    if (errorCode(error) !== 'EACCES') throw error;
  }
  return Buffer.alloc(0);
}

function writeInPlaceOf(file: string, write: (draft: string | Buffer) => void): void {
  const draft = `${file}.draft`;
  try {
    remove(draft);
    write(fsPath(draft));
    replace(draft, file);
  } finally {
    remove(draft);
  }
}
