// A diff from git as SARIF's replacements.
import { parsePatch, type StructuredPatchHunk } from 'diff';
import { patchesIn } from '../git/diff.ts';

interface Replacement {
  deletedRegion: { startLine: number; startColumn: 1; endLine: number; endColumn?: 1 };
  insertedContent: { text: string };
}

/** Nobody reviews a larger fix in an editor, and parsing it takes many times its size. */
const MAX_PATCH_LENGTH = 2 ** 20;
/** Readers do not count a byte-order mark, and other bytes that are not UTF-8 cannot be written back. */
const NOT_PLAIN_TEXT = /[\ufeff\ufffd]/;

/** By path. Files that were made, removed or renamed have none, and nor have those that are not plain text, or change too much. */
export function replacementsIn(diff: string): Map<string, Replacement[]> {
  const replacements = new Map<string, Replacement[]>();
  const patches = patchesIn(diff).filter(({ length }) => length <= MAX_PATCH_LENGTH);
  for (const { oldFileName, newFileName, hunks } of patches.flatMap((patch) => parsePatch(patch))) {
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
