// How a finding of a machine-readable report is written for people.
import { makeStyle, visible } from '../support/style.ts';
import type { Reported } from './finding.ts';

export interface Wording {
  hasColor: boolean;
  quotesLines: boolean | undefined;
}

const COLORS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
/** A longer one is generated, and quoting it helps nobody. */
const MAX_QUOTED_LENGTH = 300;

export function wordingOf(finding: Reported, source: string | undefined, wording?: Wording): string {
  const { file, line, column, rule, message, severity = 'error', notes = [] } = finding;
  const style = makeStyle(Boolean(wording?.hasColor));
  const paint = style[COLORS[severity]];
  const [first, ...others] = message.split('\n');
  const place = [file, line, column].filter(Boolean).join(':');
  const heading = `${place && `${style.bold(place)}: `}${paint(severity)}: ${first}${rule ? style.dim(` [${rule}]`) : ''}`;
  const quote: string[] = [];
  if (wording?.quotesLines && source?.trim() && source.length <= MAX_QUOTED_LENGTH) {
    quote.push(`${style.dim(`${line} |`)} ${visible(source)}`);
    if (column)
      quote.push(`${style.dim(`${' '.repeat(String(line).length)} |`)} ${underlineOf(finding, source, paint)}`);
  }
  const below = [...others, ...quote, ...notes.flatMap((note) => (note ? note.split('\n') : []))];
  return [heading, ...below.map((text) => `  ${text}`)].join('\n');
}

function underlineOf(finding: Reported, source: string, paint: (text: string) => string): string {
  const { line, column = 1, endLine = line, endColumn = column } = finding;
  const characters = [...source];
  const end = endLine === line ? Math.min(endColumn, characters.length + 1) : characters.length + 1;
  const margin = characters.slice(0, column - 1).map((character) => (character === '\t' ? '\t' : ' '));
  return margin.join('') + paint('^'.repeat(Math.max(1, end - column)));
}
