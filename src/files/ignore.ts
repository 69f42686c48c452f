import { textOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import { quoteSome } from '../support/wording.ts';

/** From files in the syntax of `.gitignore`, a test for paths. All are counted from `root`; a folder ends in `/`. */
export async function compileIgnoreFiles(
  root: string,
  files: string[],
  read = (file: string): string => textOrNothing(file) ?? '',
): Promise<(path: string) => boolean> {
  if (files.length === 0) return () => false;
  const { convertPathToPattern, isIgnoredByIgnoreFilesSync } = await import('globby');
  const fs = { readFileSync: read };
  const explained = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      // A rule becomes a regex when it is first used, and V8 may find that too large.
      if (error instanceof SyntaxError)
        throw new PrekError(`a rule in ${quoteSome(files)} is too long, or malformed`, {
          hint: 'Shorten or remove it.',
        });
      // globby wraps whatever reading a file throws.
      throw error instanceof Error && error.cause instanceof PrekError ? error.cause : error;
    }
  };
  const isIgnored = explained(() =>
    isIgnoredByIgnoreFilesSync(files.map(convertPathToPattern), { cwd: root, fs } as { cwd: string }),
  );
  return (path) => explained(() => isIgnored(path));
}
