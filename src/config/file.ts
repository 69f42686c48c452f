import { PrekError, reasonOf } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { RefusedFile, readRegularFile } from '../support/read.ts';
import { MAX_FILE_BYTES } from './document.ts';

/** Ours or another runner's, within the limit on its size. Throws a `PrekError`. */
export function readConfigFile(
  file: string,
  { maxBytes = MAX_FILE_BYTES, hintIfLarge = 'Make it smaller.' } = {},
): Buffer {
  try {
    return readRegularFile(file, maxBytes);
  } catch (error) {
    const name = displayPath(file);
    if (error instanceof RefusedFile && error.limit)
      throw new PrekError(`\`${name}\` is larger than the limit of ${error.limit / 2 ** 20} MiB`, {
        hint: hintIfLarge,
      });
    const hint =
      error instanceof RefusedFile ? 'It is, or leads to, a device or a pipe. Put a plain file there.' : undefined;
    throw new PrekError(`cannot read \`${name}\`: ${reasonOf(error)}`, { hint });
  }
}
