// A diff from git as SARIF's replacements.
import { parsePatch, type StructuredPatchHunk } from 'diff';

interface Replacement {
  deletedRegion: { startLine: number; startColumn: 1; endLine: number; endColumn?: 1 };
  insertedContent: { text: string };
}

/** Readers do not count a byte-order mark, and other bytes that are not UTF-8 cannot be written back. */
const NOT_PLAIN_TEXT = /[\ufeff\ufffd]/;

/** By path. Files that were made, removed or renamed have none, and nor have those that are not plain text. */
export function replacementsIn(diff: string): Map<string, Replacement[]> {
  const replacements = new Map<string, Replacement[]>();
  for (const { oldFileName, newFileName, hunks } of parsePatch(diff)) {
    const path = oldFileName?.startsWith('a/') && oldFileName.slice('a/'.length);
    const isText = hunks.length > 0 && !hunks.some(({ lines }) => lines.some((line) => NOT_PLAIN_TEXT.test(line)));
    if (path && newFileName === `b/${path}` && isText) replacements.set(path, hunks.map(replacementOf));
  }
  return replacements;
}

function replacementOf({ oldStart, oldLines, lines }: StructuredPatchHunk): Replacement {
  const textWithout = (sign: string): string =>
    lines
      .map((line, i) =>
        line.startsWith(sign) || line.startsWith('\\')
          ? ''
          : line.slice(1) + (lines[i + 1]?.startsWith('\\') ? '' : '\n'),
      )
      .join('');
  // With no `endColumn`, a region stops short of its last line's end.
  const end = /[^\n]$/.test(textWithout('+'))
    ? { endLine: oldStart + oldLines - 1 }
    : { endLine: oldStart + oldLines, endColumn: 1 as const };
  return {
    deletedRegion: { startLine: oldStart, startColumn: 1, ...end },
    insertedContent: { text: textWithout('-') },
  };
}
