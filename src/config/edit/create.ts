import { writeFileSync } from 'node:fs';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';

/** Never overwrites. */
export function createFile(file: string, text: string, wayOut: string): void {
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw new PrekError(`\`${displayPath(file)}\` already exists`, { hint: wayOut });
    throw new PrekError(`cannot write \`${displayPath(file)}\`: ${reasonOf(error)}`);
  }
}
