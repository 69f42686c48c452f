import { textOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';

/** From files in the syntax of `.gitignore`, a test for paths. All are counted from `root`; a folder ends in `/`. */
export async function compileIgnoreFiles(
  root: string,
  files: string[],
  read = (file: string): string => textOrNothing(file) ?? '',
): Promise<(path: string) => boolean> {
  if (files.length === 0) return () => false;
  const { convertPathToPattern, isIgnoredByIgnoreFilesSync } = await import('globby');
  const fs = { readFileSync: (file: string) => read(file) };
  try {
    return isIgnoredByIgnoreFilesSync(files.map(convertPathToPattern), { cwd: root, fs } as { cwd: string });
  } catch (error) {
    // globby wraps whatever reading a file throws.
    throw error instanceof Error && error.cause instanceof PrekError ? error.cause : error;
  }
}
