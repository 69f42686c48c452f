// Text that is copied from a web page, or typed with a slip of the Option key, holds spaces that YAML and TOML take for
// letters. They look like any other, so an error that they cause has to name them.
import type { Diagnostic } from '../support/errors.ts';

const ODD = '[\\u00a0\\u2000-\\u200b\\u202f\\u205f\\u3000]';
/** In the indentation, beside the sign that follows a key, after a comma or a bracket, or at the end of a line. */
const MISPLACED = new RegExp(`(?<=^[ \\t-]{0,200}|[:=,[{] ?)${ODD}|${ODD}(?=[ \\t]{0,200}(?:[:=#\\]}]|$))`, 'gm');

/** The offset of the first in the line that holds `offset`. */
export function oddSpaceInLine(text: string, offset: number): number | undefined {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  const index = (/^.*/.exec(text.slice(start))?.[0] ?? '').search(MISPLACED);
  return index < 0 ? undefined : start + index;
}

/** The nearest to a syntax error, if `faultIn` finds that error gone once such spaces are plain. */
export function oddSpaceBehind(
  text: string,
  fault: number,
  faultIn: (text: string) => number | undefined,
): number | undefined {
  const offsets = [...text.matchAll(MISPLACED)].map(({ index }) => index);
  if (offsets.length === 0 || (faultIn(text.replace(new RegExp(ODD, 'g'), ' ')) ?? Infinity) <= fault) return undefined;
  return oddSpaceInLine(text, fault) ?? offsets.findLast((offset) => offset < fault) ?? offsets[0];
}

export function blameOddSpace(message: string, space: string): Diagnostic {
  const code = space.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const name = /[\u00a0\u2007\u202f]/.test(space) ? 'a no-break space' : 'an unusual space';
  return { message: `${message}, because of ${name} (U+${code})`, hint: 'Replace it with a plain space.' };
}
