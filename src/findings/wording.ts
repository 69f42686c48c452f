// How a finding of a machine-readable report is written for people.
import { makeStyle, type Style, visible } from '../support/style.ts';
import type { Edit, Reported } from './finding.ts';

export interface Wording {
  hasColor: boolean;
  quotesLines: boolean | undefined;
}

const COLORS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
/** A longer one is generated, and quoting it helps nobody. */
const MAX_QUOTED_LENGTH = 300;
const MAX_DIFF_LINES = 5;

export function wordingOf(finding: Reported, lines: string[], wording?: Wording): string {
  const { file, line, column, rule, message, severity = 'error', notes = [] } = finding;
  const style = makeStyle(Boolean(wording?.hasColor));
  const paint = style[COLORS[severity]];
  const [first, ...others] = message.split('\n');
  const place = [file, line, column].filter(Boolean).join(':');
  const heading = `${place && `${style.bold(place)}: `}${paint(severity)}: ${first}${rule ? style.dim(` [${rule}]`) : ''}`;
  const source = lines[(line ?? 0) - 1];
  const quote: string[] = [];
  if (wording?.quotesLines && source?.trim() && source.length <= MAX_QUOTED_LENGTH) {
    quote.push(`${style.dim(`${line} |`)} ${visible(source)}`);
    if (column)
      quote.push(`${style.dim(`${' '.repeat(String(line).length)} |`)} ${underlineOf(finding, source, paint)}`);
  }
  const remarks = notes.flatMap((note) => (note ? note.split('\n') : []));
  const below = [...others, ...quote, ...remarks, ...diffOf(finding.edits ?? [], lines, style)];
  return [heading, ...below.map((text) => `  ${text}`)].join('\n');
}

function underlineOf(finding: Reported, source: string, paint: (text: string) => string): string {
  const { line, column = 1, endLine = line, endColumn = column } = finding;
  const characters = [...source];
  const end = endLine === line ? Math.min(endColumn, characters.length + 1) : characters.length + 1;
  const margin = characters.slice(0, column - 1).map((character) => (character === '\t' ? '\t' : ' '));
  return margin.join('') + paint('^'.repeat(Math.max(1, end - column)));
}

/** The first lines that the edits take out, and the first that they put in. */
function diffOf(edits: Edit[], lines: string[], style: Style): string[] {
  if (edits.length === 0) return [];
  const first = edits.reduce((least, { line = 1 }) => Math.min(least, line), lines.length);
  const last = edits.reduce((most, { endLine = 1 }) => Math.max(most, endLine), first);
  const before = lines.slice(first - 1, last);
  const offsetOf = (line = 1, column = 1): number =>
    [...before.slice(0, line - first), [...(before[line - first] ?? '')].slice(0, column - 1).join('')].join('\n')
      .length;
  const after = edits
    .map(({ line, column, endLine, endColumn, text }) => ({
      from: offsetOf(line, column),
      to: offsetOf(endLine, endColumn),
      text,
    }))
    .sort((a, b) => b.from - a.from)
    .reduce((whole, { from, to, text }) => whole.slice(0, from) + text + whole.slice(to), before.join('\n'))
    .split(/\r?\n/);
  const only = (sign: string, own: string[], others: Set<string>): string[] => {
    const differing = own.filter((text) => !others.has(text));
    const shown = differing.slice(0, MAX_DIFF_LINES).map((text) => visible(text.slice(0, MAX_QUOTED_LENGTH)));
    return [...shown, ...(differing.length > shown.length ? ['…'] : [])].map((text) => `${sign} ${text}`);
  };
  return [...only('-', before, new Set(after)).map(style.red), ...only('+', after, new Set(before)).map(style.green)];
}
