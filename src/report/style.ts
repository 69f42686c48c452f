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

const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)?|[ -/]*[0-~])?/g;
const COLOR_SEQUENCE = /^\x1b\[[\d;:]*m$/;

/** A hook's output as it would have ended up on a screen, less anything that moves the cursor or retitles the window. */
export function cleanOutput(output: string, keepColor: boolean): string {
  return cleanLines(output, keepColor).trim();
}

export function cleanLines(output: string, keepColor: boolean): string {
  return output
    .replace(ESCAPE_SEQUENCE, (sequence) => (keepColor && COLOR_SEQUENCE.test(sequence) ? sequence : ''))
    .split('\n')
    .map((line) => (line.includes('\r') ? (line.split('\r').findLast(Boolean) ?? '') : line))
    .join('\n');
}

/** Control characters in a name or a config line are shown, never obeyed. */
export function visible(text: string): string {
  return text.replace(/[\0-\x08\v-\x1f\x7f]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
