import { buffer } from 'node:stream/consumers';
import { decodeBytes } from '../support/bytes.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { allowPipe, readRegularFile } from '../support/read.ts';

/** The paths of `--files0-from`. Each ends with a NUL, which the last may lack. */
export async function readFileList(name: string): Promise<string[]> {
  const place = name === '-' ? 'standard input' : `\`${name}\``;
  let bytes: Buffer;
  try {
    allowPipe(name);
    bytes = name === '-' ? await buffer(process.stdin) : readRegularFile(name);
  } catch (error) {
    throw new PrekError(`cannot read the list of files in ${place}: ${reasonOf(error)}`);
  }
  const paths = decodeBytes(bytes).split('\0');
  if (paths.at(-1) === '') paths.pop();
  const empty = paths.indexOf('');
  if (empty < 0) return paths;
  throw new PrekError(`entry ${empty + 1} of the list of files in ${place} is empty`, {
    hint: 'End each path with one NUL byte, as `git ls-files -z` and `find -print0` do.',
  });
}
