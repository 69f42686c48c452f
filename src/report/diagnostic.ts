import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic, Location } from '../support/errors.ts';
import { redact } from '../support/redact.ts';
import { type Style, visible } from '../support/style.ts';

const EXCERPT_WIDTH = 120;

export function formatDiagnostic(
  level: 'error' | 'warning',
  { message, location, hint }: Diagnostic,
  style: Style,
): string {
  const label = style.bold((level === 'error' ? style.red : style.yellow)(level));
  const hints = (hint?.split('\n') ?? []).map((line) => `${style.bold(style.cyan('hint'))}: ${visible(redact(line))}`);
  const heading = `${label}: ${visible(redact(stripVTControlCharacters(message)))}`;
  const place = location ? excerpt({ ...location, text: redact(location.text) }, style) : [];
  return `${[heading, ...place, ...hints].join('\n')}\n`;
}

function excerpt({ file, line, column, text }: Location, style: Style): string[] {
  const start = text.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
  const end = start + EXCERPT_WIDTH;
  const before = visible(`${start > 0 ? '…' : ''}${text.slice(start, column - 1)}`);
  const after = visible(`${text.slice(column - 1, end)}${text.length > end ? '…' : ''}`);
  const margin = ' '.repeat(String(line).length);
  return [
    `${margin}${style.dim('-->')} ${visible(file)}:${line}:${column}`,
    `${style.dim(`${line} |`)} ${before}${after}`,
    `${style.dim(`${margin} |`)} ${before.replace(/[^\t]/gu, ' ')}${style.bold('^')}`,
  ];
}
