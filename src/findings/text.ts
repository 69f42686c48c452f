// Reads output that is meant for people: which lines start a finding, which belong to it, and which are left.
import { cleanLines } from '../support/style.ts';
import { type Reading, type Reported, severityOf } from './finding.ts';

/** The output without its colours, and the place in it where a finding may start. */
export interface Cursor {
  text: string;
  offset: number;
  lines: string[];
  at: number;
  /** The files that the process was given. */
  given: string[];
  isFile(name: string): boolean;
}

export interface Match {
  /** Undefined for lines that are known to say nothing. */
  finding: Reported | undefined;
  lineCount: number;
  /** The indented lines below it show the code, and are no part of its message. */
  hasFrame?: boolean;
}

/** One way to write a finding. */
export type Form = (cursor: Cursor) => Match | undefined;

export type Groups = Record<string, string | undefined>;

/** Each line may cost a look at the disk. */
const MAX_LINES = 200_000;
const MAX_LINE_LENGTH = 10_000;
const UNDERLINE = /^\s*[\^~][\^~\s]*$/;
const GUTTER = /^\s*(?:>?\s*\d*\s*[|│](?:\s|$)|= (?:help|note):)/;
const FRAME = /^(?:\s|\d+\s+[-+~|]|\.\.\.|(?:help|note|info): )/;

export function readText(output: string, forms: Form[], files: Pick<Cursor, 'isFile' | 'given'>): Reading {
  const raw = output.split('\n');
  const lines = raw.slice(0, MAX_LINES).map((line) => cleanLines(line, false).slice(0, MAX_LINE_LENGTH));
  const cursor = { text: lines.join('\n'), offset: 0, lines, at: 0, ...files };
  const reading: Reading = { findings: [], rest: [], isIncomplete: raw.length > MAX_LINES };
  let open: { finding: Reported; start: number; end: number; hasFrame: boolean } | undefined;
  const close = (): void => {
    if (open) reading.findings.push({ ...open.finding, text: raw.slice(open.start, open.end).join('\n').trimEnd() });
    open = undefined;
  };

  while (cursor.at < lines.length) {
    const { at } = cursor;
    const line = lines[at] as string;
    const isAdjacent = open?.end === at;
    const isFrame =
      open &&
      (isAdjacent && open.hasFrame ? FRAME.test(line) : UNDERLINE.test(lines[at + 1] ?? '') && !/:\d/.test(line));
    const match = isFrame || line.trim() === '' ? undefined : firstMatch(forms, cursor);
    if (match) {
      close();
      const { finding, lineCount, hasFrame = false } = match;
      open = finding && { finding, start: at, end: at + lineCount, hasFrame };
    } else if (line.trim() === '') {
      // It ends a message, but a frame may still follow.
    } else if (open && (isFrame || UNDERLINE.test(line) || GUTTER.test(line) || UNDERLINE.test(lines[at + 1] ?? '')))
      open.end = at + 1;
    else if (open && isAdjacent && /^\s/.test(line)) {
      open.finding.message = `${open.finding.message}\n${line}`.trimStart();
      open.end = at + 1;
    } else {
      close();
      reading.rest.push(line);
    }
    for (const passed of lines.slice(at, at + (match?.lineCount ?? 1))) cursor.offset += passed.length + 1;
    cursor.at += match?.lineCount ?? 1;
  }
  close();
  return reading;
}

function firstMatch(forms: Form[], cursor: Cursor): Match | undefined {
  for (const form of forms) {
    const match = form(cursor);
    if (match) return match;
  }
  return undefined;
}

/** A pattern that starts at a line, and may take several. Its groups are named as the keys of a finding in JSON. */
export function patternForm(
  pattern: RegExp,
  more: Partial<Reported> | ((groups: Groups) => Partial<Reported>) = {},
): Form {
  const sticky = new RegExp(pattern.source, `${pattern.flags}my`);
  return ({ text, offset, isFile }) => {
    sticky.lastIndex = offset;
    const found = sticky.exec(text);
    if (!found) return undefined;
    const { groups = {} } = found;
    const finding = { ...findingOf(groups), ...(typeof more === 'function' ? more(groups) : more) };
    return isFile(finding.file) ? { finding, lineCount: found[0].split('\n').length } : undefined;
  };
}

export function findingOf(groups: Groups): Reported {
  const number = (name: string): number | undefined => (groups[name] ? Number(groups[name]) : undefined);
  return {
    file: groups.file ?? '',
    line: number('line'),
    column: number('column'),
    endLine: number('end_line'),
    endColumn: number('end_column'),
    rule: groups.rule,
    message: groups.message?.trim() ?? '',
    severity: severityOf(groups.severity),
  };
}

const COUNTED = '(?:error|warning|problem|issue|violation|finding|diagnostic)s?';
const COUNT = new RegExp(
  String.raw`^\W*(?:found |error: aborting due to )?(\d+) (?:previous )?${COUNTED}` +
    String.raw`(?:\W+(?:\d+|${COUNTED}|found|generated|emitted|and|in|total|files?|checked|source))*\W*$`,
  'i',
);
const FIXABLE =
  /^(?:\[\*\] \d+ fixable with |No fixes available \(|\s*\d+ errors? and \d+ warnings? potentially fixable )/;

/** Whether a line only sums up these findings. One that counts more tells that some were not shown. */
export function isSummary(line: string, findingCount: number): boolean {
  const [, count] = COUNT.exec(line) ?? [];
  return count === undefined ? FIXABLE.test(line) : Number(count) <= findingCount;
}
