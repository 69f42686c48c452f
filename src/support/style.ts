import { linePieces, slices } from './pieces.ts';

export type Paint = (text: string) => string;

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  inverse: [7, 27],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Style = Record<keyof typeof CODES, Paint> & { enabled: boolean };

export function makeStyle(enabled: boolean): Style {
  const paints = Object.entries(CODES).map(([name, [on, off]]) => [
    name,
    (text: string) => (enabled && text ? `\x1b[${on}m${text}\x1b[${off}m` : text),
  ]);
  return { ...Object.fromEntries(paints), enabled };
}

const AFTER_ESCAPE = String.raw`(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)?|[ -/]*[0-~])?`;
const ESCAPE_SEQUENCE = new RegExp(`\x1b${AFTER_ESCAPE}`, 'g');
/** Prettier draws over its progress in this way. */
const TO_FIRST_COLUMN = /\x1b\[[01]?G/g;
const ALL_BUT_COLOR = new RegExp(`\x1b(?!\\[[\\d;:]*m)${AFTER_ESCAPE}`, 'g');

/** A hook's output as it would have ended up on a screen, less anything that moves the cursor or retitles the window. */
export function cleanOutput(output: string, keepColor: boolean): string {
  return cleanLines(output, keepColor).trim();
}

export function cleanLines(output: string, keepColor: boolean): string {
  if (!/[\r\x1b]/.test(output)) return output;
  const clean = (piece: string): string =>
    piece
      .replace(TO_FIRST_COLUMN, '\r')
      .replace(keepColor ? ALL_BUT_COLOR : ESCAPE_SEQUENCE, '')
      .split('\n')
      .map(lastDrawn)
      .join('\n');
  return Array.from(linePieces(output), clean).join('\n');
}

/** A carriage return starts the line again, unless nothing follows it. */
function lastDrawn(line: string): string {
  let end = line.length;
  while (line[end - 1] === '\r') end--;
  return line.slice(line.lastIndexOf('\r', end - 1) + 1, end);
}

/** Control characters in a name or a config line are shown, never obeyed. */
export function visible(text: string): string {
  const shown = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return Array.from(slices(text), (slice) => slice.replace(/[\0-\x08\v-\x1f\x7f]/g, shown)).join('');
}
