// The ways in which most programs write a finding. A name counts only if there is such a file.
import type { Reported } from './finding.ts';
import { type Cursor, type Form, findingOf, type Groups, type Match } from './text.ts';

const MAX_SEPARATORS = 8;
const MAX_HEADING_LINES = 10;
const SEVERITY = '(?<severity>error|warning|note|info)';
const CODE = String.raw`[A-Z]{1,6}\d{2,5}`;
const PLACE = /^(?::(?<line>\d+)(?::(?<column>\d+)(?=:| |$))?(?::| -(?= )|(?= |$))|\((?<row>\d+),(?<col>\d+)\):?)/;
/** As in `error[E0308]: …`, `error TS2322: …` and `warning: …`. */
const LABEL = new RegExp(
  String.raw`^(?:fatal )?${SEVERITY}(?:\[(?<rule>[^\]]+)\]| (?<code>${CODE}))?: (?<message>.*)`,
  'i',
);
/** As in ruff's `F401 [*] …` and `invalid-syntax: …`. */
const HEADING = new RegExp(String.raw`^(?<rule>${CODE}(?= )|[a-z]+(?:-[a-z]+)*(?=: )):? (?:\[\*\] )?(?<message>.*)`);
const RULE_IN_MESSAGE = new RegExp(String.raw`^(${CODE}) | \[([\w@/-]+)\]$`);

/** `path:line: message` with or without a column, and tsc's `path(line,column): message`. */
const placeFirst: Form = ({ lines, at, isFile }) => {
  const text = (lines[at] as string).trim();
  for (const end of separatorsIn(text)) {
    const place = PLACE.exec(text.slice(end));
    if (!place?.groups || !isFile(text.slice(0, end))) continue;
    const { row, col, line = row, column = col } = place.groups;
    const said = wordsOf(text.slice(end + place[0].length).trim());
    return { finding: findingOf({ file: text.slice(0, end), line, column, ...said }), lineCount: 1 };
  }
  return undefined;
};

/** rustc's and ruff's: the message, and below it an arrow to the place. */
const arrow: Form = (cursor): Match | undefined => {
  const [heading = '', ...below] = cursor.lines.slice(cursor.at, cursor.at + MAX_HEADING_LINES);
  const own = placeOfArrow(heading, cursor);
  if (own) return { finding: findingOf(own), lineCount: 1, hasFrame: true };
  const distance = below.findIndex((line) => !/^\s+(?!--> |┌─ )\S/.test(line));
  const place = placeOfArrow(below[distance] ?? '', cursor);
  if (!place) return undefined;
  const said = LABEL.test(heading) ? wordsOf(heading) : (HEADING.exec(heading)?.groups ?? { message: heading });
  const message = [said.message, ...below.slice(0, distance)].join('\n');
  return { finding: findingOf({ ...place, ...said, message }), lineCount: distance + 2, hasFrame: true };
};

export const USUAL_FORMS: Form[] = [placeFirst, arrow];

/** A line that names a file but no place in it, as `path`, `path: message` or `message: path`. It may be mere progress. */
export function mentionIn(line: string, isFile: Cursor['isFile']): Reported | undefined {
  const text = line.trim();
  const end = [...separatorsIn(text), text.length].find((one) => isFile(text.slice(0, one)));
  if (end !== undefined)
    return { file: text.slice(0, end), message: text.slice(end).replace(/^:?\s*/, ''), text: line };
  const [, message = '', file] = /^([^:]+): (.+)$/.exec(text) ?? [];
  return file && isFile(file) ? { file, message, text: line } : undefined;
}

/** A file's name may hold any of them itself. */
function separatorsIn(text: string): number[] {
  return [...text.matchAll(/:| ?\(/g)].slice(0, MAX_SEPARATORS).map(({ index }) => index);
}

function placeOfArrow(line: string, { isFile }: Cursor): Groups | undefined {
  const groups = /^\s*(?:-->|┌─) (?<file>.+?):(?<line>\d+)(?::(?<column>\d+))?\s*$/.exec(line)?.groups;
  return groups && isFile(groups.file as string) ? groups : undefined;
}

function wordsOf(text: string): Groups {
  const { severity, code, rule = code, message = text } = LABEL.exec(text)?.groups ?? {};
  const [, first, last] = RULE_IN_MESSAGE.exec(message) ?? [];
  return { severity, rule: rule ?? first ?? last, message };
}
