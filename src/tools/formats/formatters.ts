// A formatter names the files that it would change, and those that it cannot parse.
import type { Format } from '../../findings/format.ts';
import { type Form, type Groups, patternForm } from '../../findings/text.ts';
import { USUAL_FORMS } from '../../findings/usual-forms.ts';
import { RUFF_REPORT } from './python.ts';

export const UNFORMATTED = { message: 'not formatted', coversFile: true };

function unformatted(pattern: RegExp): Form {
  return patternForm(pattern, UNFORMATTED);
}

/** The place is that of the first change, below the unchanged lines that come `before` it. */
function diff(pattern: RegExp): Form {
  return patternForm(pattern, ({ line, before = '' }: Groups) => ({
    ...UNFORMATTED,
    line: Number(line) + before.split('\n').length - 1,
  }));
}

const unifiedDiff: Format = {
  forms: [
    diff(
      /(?:diff .*\n)?--- .*\n\+\+\+ (?<file>[^\t\n]+).*\n@@ -(?<line>\d+).*(?<before>(?:\n .*)*)(?:\n(?!--- .*\n\+\+\+ )[-+ @\\].*)*/,
    ),
    ...USUAL_FORMS,
  ],
  exitCodes: [1, 2],
};

const prettier: Format = {
  forms: [
    unformatted(/\[warn\] (?<file>.+)/),
    patternForm(
      // On a terminal, the file's name stands above.
      /(?:(?<name>.+)\n(?=\[error\] \k<name>:))?\[error\] (?<file>.+?): (?<message>\w*Error: .*?)(?: \((?<line>\d+):(?<column>\d+)\))?$(?:\n\[error\] +(?:[>\d|].*)?$)*/,
    ),
  ],
  noise: /^(Checking formatting|All matched files|Error occurred when checking|\[warn\] Code style issues)/,
  exitCodes: [1, 2],
};

const oxfmt: Format = {
  forms: [
    unformatted(/(?<file>.+) \(\d+m?s\)$/),
    patternForm(/ *[x×] (?<message>.*)\n +(?:,-|╭─)\[(?<file>.+):(?<line>\d+):(?<column>\d+)\](?:\n .*)*/),
  ],
  noise: /^(Checking formatting|Format issues found|Finished in |Error occurred when checking|No config found)/,
  exitCodes: [1, 2],
};

const black: Format = {
  forms: [
    unformatted(/would reformat (?<file>.+)/),
    patternForm(
      /error: cannot format (?<file>.+?): (?<said>Cannot parse[^:]*): (?<line>\d+):(?<column>\d+).*(?:\n(?: .*|\w+Error: .*))*/,
      ({ said = '', column }) => ({ message: said, column: Number(column) + 1 }),
    ),
  ],
  noise: /^(Oh no!|All done!|\d+ files? (would|left|failed))/,
  exitCodes: [1, 123],
};

const isort: Format = {
  forms: [patternForm(/ERROR: (?<file>.+) (?<message>Imports are incorrectly sorted.*)/, { coversFile: true })],
  noise: /^Skipped \d+ files/,
};

const ruffFormat: Format = {
  report: { ...RUFF_REPORT, isOnlyForChecks: true },
  forms: [
    unformatted(/Would reformat: (?<file>.+)/),
    patternForm(/error: Failed to parse (?<file>.+?):(?<line>\d+):(?<column>\d+): (?<message>.*)/),
    ...USUAL_FORMS,
  ],
  noise: /^\d+ files? (would|already|left)/,
  exitCodes: [1, 2],
};

const rustfmt: Format = {
  forms: [
    diff(/Diff in (?<file>.+?)(?::| at line )(?<line>\d+):(?<before>(?:\n .*)*)(?:\n(?:[-+ ].*)?$)*/),
    ...USUAL_FORMS,
  ],
};

const taplo: Format = {
  forms: [unformatted(/diff a\/.*\n--- .*\n\+\+\+ b\/(?<file>.+)(?:\n(?:[-+ @].*)?$)*/), ...USUAL_FORMS],
  noise: /^ INFO |^ERROR .*(is not properly formatted|error=some files were not)/,
};

const clangFormat: Format = {
  forms: [
    patternForm(/(?<file>.+?):(?<line>\d+):(?<column>\d+): (?<severity>error|warning): (?<message>.*?)(?: \[-W.*\])?$/),
  ],
};

export const FORMATTER_FORMATS = {
  prettier,
  oxfmt,
  black,
  isort,
  'ruff-format': ruffFormat,
  gofmt: unifiedDiff,
  shfmt: unifiedDiff,
  rustfmt,
  taplo,
  'clang-format': clangFormat,
};
