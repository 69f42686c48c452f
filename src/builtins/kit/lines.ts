import { fromByteString } from '../../support/bytes.ts';
import type { Fault, PrintedFinding } from '../builtin.ts';
import type { Content } from './content.ts';
import { aboutFile, faultOf } from './faults.ts';

// These keep the report on a huge file, and the memory that it takes, within bounds.
export const MAX_REPORTED_LINES = 1000;
const MAX_QUOTED_BYTES = 10_000;

/** Calls `visit` with each line, one character per byte and with its ending, until it returns true. */
export function someLine(content: Content, visit: (line: string, number: number) => boolean): boolean {
  let number = 1;
  for (const block of content.lineBlocks()) {
    for (let start = 0; start < block.length; number++) {
      const end = block.indexOf('\n', start) + 1 || block.length;
      if (visit(block.slice(start, end), number)) return true;
      start = end;
    }
  }
  return false;
}

/** One `path:line:text` for each line that `describe` has a text for, after `lead`. */
export function reportLines(
  path: string,
  content: Content,
  describe: (line: string) => string | undefined,
  lead = '',
): Fault | undefined {
  const report: PrintedFinding[] = [];
  const isCut = someLine(content, (line, number) => {
    const text = describe(line);
    if (text === undefined) return false;
    if (report.length === MAX_REPORTED_LINES) return true;
    report.push(aboutFile(path, lead + text.trim(), { line: number, text: `${lead}${path}:${number}:${text}` }));
    return false;
  });
  if (isCut) report.push(moreLines(path));
  return report.length > 0 ? faultOf(...report) : undefined;
}

export function moreLines(path: string): PrintedFinding {
  return aboutFile(path, `and more lines after these ${MAX_REPORTED_LINES}`, { coversFile: true });
}

/** For a search that stops at its first match, and so stands for any others. */
export function firstMatch(path: string, line: number, text: string): Fault {
  return faultOf(aboutFile(path, text.trim(), { line, text: `${path}:${line}:${text}`, coversFile: true }));
}

/** File bytes as text for the report, less the final line ending. */
export function quoted(byteString: string): string {
  const text = fromByteString(trimEnd(byteString.slice(0, MAX_QUOTED_BYTES), '\r\n'));
  return byteString.length > MAX_QUOTED_BYTES ? `${text}…` : text;
}

/** A loop, because an anchored regex takes quadratic time on long runs. */
export function trimEnd(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function lineNumberAt(text: string, offset: number): number {
  let number = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) number++;
  return number;
}

/** What Python's `bytes.strip()` removes. */
export const ASCII_WHITESPACE = ' \t\n\r\v\f';

export function isBlank(byteString: string): boolean {
  return !/[^ \t-\r]/.test(byteString);
}
