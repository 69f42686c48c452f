// Applies ignore files for tools that read them only where they start, or only for files that they find themselves.
import { join, resolve } from 'node:path';
import { compileIgnoreFiles } from '../../files/ignore.ts';
import type { PathTest } from '../../files/pattern.ts';
import { trackedButIgnored } from '../../git/tracked-but-ignored.ts';
import { isFile, lstatOrNothing, namesIn, textOrNothing } from '../../support/disk.ts';
import { pathWithin } from '../../support/paths.ts';
import { type Command, commandsWithout, hasFlag, type Request } from './adapter.ts';
import { foldersOver } from './folders.ts';

/** A test of the hook's files by the ignore file of this name in each of the folders. One that lists a file is enough. */
export async function ignoredBy({ directory }: Request, name: string, folders: string[]): Promise<PathTest> {
  const homes = folders.filter((folder) => isFile(join(folder, name)));
  const tests = await Promise.all(homes.map((home) => testFrom(home, name, directory)));
  return (file) => tests.some((test) => test(file));
}

/** For a tool that reads one ignore file, whose rules start at its working folder wherever that file lies. */
export async function obeyingIgnoreFiles(request: Request, name: string, flags: string[]): Promise<Command[]> {
  const { directory, files, scratch, command } = request;
  const above = foldersOver(request).filter((folder) => folder !== directory && isFile(join(folder, name)));
  if (above.length === 0 || hasFlag(request, '--ignore-path')) return [command({ flags })];
  const isIgnored = await ignoredBy(request, name, above);
  if (files.length > 0) return commandsWithout(request, isIgnored, { flags });
  // It finds its own files, so what the outer rules leave out is added to its own rules by name.
  const listed = ignoredBelow(directory, '', isIgnored).map((path) => `/${path.replace(/[\\*?[\] ]/g, '\\$&')}`);
  const rules = [textOrNothing(join(directory, name)) ?? '', ...listed].join('\n');
  return [command({ flags: [...flags, `--ignore-path=${scratch.write(name, rules)}`] })];
}

function ignoredBelow(directory: string, prefix: string, isIgnored: PathTest): string[] {
  return namesIn(join(directory, prefix)).flatMap((name) => {
    const isFolder = lstatOrNothing(join(directory, prefix, name))?.isDirectory();
    const path = `${prefix}${name}${isFolder ? '/' : ''}`;
    if (isIgnored(path)) return path;
    return isFolder && name !== 'node_modules' ? ignoredBelow(directory, path, isIgnored) : [];
  });
}

/** A test of the hook's files by the `.gitignore` files of the work tree. */
export async function ignoredByGit({ directory, env, files }: Request): Promise<PathTest> {
  const ignored = new Set(files.length > 0 ? await trackedButIgnored(directory, env) : []);
  return (file) => ignored.has(file);
}

async function testFrom(home: string, name: string, directory: string): Promise<PathTest> {
  const isIgnored = await compileIgnoreFiles(home, [name]);
  return (file) => {
    const path = pathWithin(home, resolve(directory, file));
    return Boolean(path && isIgnored(file.endsWith('/') ? `${path}/` : path));
  };
}
