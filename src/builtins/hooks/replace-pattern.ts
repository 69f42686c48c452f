import { compileSubstitution, replacerOf } from '../../files/regex/replace.ts';
import { decodeBytes, encodeText, toByteString } from '../../support/bytes.ts';
import { CONTENT_STAGES, defineBuiltin, type Inspect, type PrintedFinding } from '../builtin.ts';
import { BOM } from '../kit/content.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { ArgumentError, CHECK_FLAG, compiled } from '../kit/flags.ts';
import { lineNumberAt, MAX_REPORTED_LINES, moreLines, someLine } from '../kit/lines.ts';
import { CONTENT_FLAGS, endingOf, lineText, regexOptionsOf } from '../kit/patterns.ts';

type Replace = (text: string) => string;

export const replacePattern = defineBuiltin({
  id: 'replace-pattern',
  name: 'replace pattern',
  description: 'Puts the second of its `args` in the place of each match of the first.',
  defaults: { types: ['text'], stages: CONTENT_STAGES },
  flags: { ...CONTENT_FLAGS, ...CHECK_FLAG },
  takesPatterns: true,
  fixes: true,
  mayHang: true,

  configure({ has, words: [pattern, replacement, ...others] }) {
    if (pattern === undefined || replacement === undefined || others.length > 0)
      throw new ArgumentError(
        'it needs one pattern and one replacement in `args`, after `--` if either starts with `-`',
      );
    const substitution = compiled(pattern, () => compileSubstitution(pattern, replacement, regexOptionsOf(has)));
    return { substitution, multiline: has('multiline') };
  },

  inspector: ({ substitution, multiline }) => (multiline ? asOneText : lineByLine)(replacerOf(substitution)),
});

function lineByLine(replace: Replace): Inspect {
  const fixLine = (line: string): string => toByteString(replace(lineText(line))) + endingOf(line);
  const fixLines = (lines: string): string => lines.replace(/[^\n]*\n|[^\n]+/g, fixLine);
  return (path, content) => {
    const report: PrintedFinding[] = [];
    // It goes on past a full report, so that a line on which the pattern runs away is met before any write.
    someLine(content, (marked, number) => {
      const line = number === 1 && marked.startsWith(BOM) ? marked.slice(BOM.length) : marked;
      if (line !== '' && fixLine(line) !== line && report.length <= MAX_REPORTED_LINES)
        report.push(report.length < MAX_REPORTED_LINES ? changeAt(path, number) : moreLines(path));
      return false;
    });
    if (report.length === 0) return undefined;
    return { message: `Fixing ${path}`, rewrite: content.edited(fixLines), ifUnfixed: faultOf(...report) };
  };
}

function asOneText(replace: Replace): Inspect {
  return (path, content) => {
    const bytes = content.whole();
    const start = content.startsWith(BOM) ? BOM.length : 0;
    const before = decodeBytes(bytes.subarray(start));
    const after = replace(before);
    if (after === before) return undefined;
    let same = 0;
    while (before[same] === after[same]) same++;
    return {
      message: `Fixing ${path}`,
      rewrite: [bytes.subarray(0, start), encodeText(after)],
      ifUnfixed: faultOf({ ...changeAt(path, lineNumberAt(before, same)), coversFile: true }),
    };
  };
}

function changeAt(path: string, line: number): PrintedFinding {
  const message = 'matching text would be replaced';
  return aboutFile(path, message, { line, text: `${path}:${line}: ${message}` });
}
