// The folders around a hook's, for tools that look for a config only where they are started.
import { dirname, join, resolve, sep } from 'node:path';
import { groupBy, remember } from '../../support/collections.ts';
import { isFile, namesIn, statOrNothing } from '../../support/disk.ts';
import { pathWithin, upward } from '../../support/paths.ts';
import type { Request } from './adapter.ts';

/** The hook's folder, and each above it up to the top of the work tree. */
export function foldersOver({ directory, root }: Pick<Request, 'directory' | 'root'>): string[] {
  return upward(directory).filter((folder) => pathWithin(root, folder) !== undefined);
}

/** The tool's configs in those folders. */
export function configsOver(request: Pick<Request, 'tool' | 'directory' | 'root'>): string[] {
  const patterns = request.tool.configs.map((name) => name.split('*'));
  const isConfig = (name: string): boolean =>
    patterns.some(([start = '', end]) =>
      end === undefined ? name === start : name.startsWith(start) && name.endsWith(end),
    );
  return foldersOver(request).flatMap((folder) =>
    namesIn(folder).flatMap((name) => (isConfig(name) ? join(folder, name) : [])),
  );
}

export function nearestWith(request: Request, names: string[]): string | undefined {
  return foldersOver(request).find((folder) => names.some((name) => isFile(join(folder, name))));
}

/** The request's files by the nearest folder that passes the test. */
export function byNearest(
  { directory, files }: Request,
  test: (folder: string) => unknown,
): [folder: string | undefined, files: string[]][] {
  const tested = new Map<string, unknown>();
  const nearest = (file: string): string | undefined =>
    upward(dirname(resolve(directory, file))).find((folder) => remember(tested, folder, () => test(folder)));
  return [...groupBy(files, nearest)];
}

export function isNested({ directory, nested }: Request, path: string): boolean {
  return nested.some((folder) => holds(resolve(directory, folder), path));
}

/** Both are resolved. It is asked for each pair of two long lists, so it only compares text. */
export function holds(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

export function isDirectory(path: string): boolean {
  return statOrNothing(path)?.isDirectory() ?? false;
}
