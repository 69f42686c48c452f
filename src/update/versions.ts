/** A tag that names a version. */
export interface Version {
  /** What stands around the numbers, such as `cli-` in `cli-v1.2`. Only tags of one family are compared. */
  family: string;
  numbers: number[];
  /** Negative before the release, zero for it, positive after it. */
  phase: number;
  serial: number[];
}

const NUMBERS = [String.raw`\d{4}-\d\d-\d\d`, String.raw`\d+(?:\.\d+)+`, String.raw`\d+(?:_\d+)+`, String.raw`\d+`];
const SHAPES = NUMBERS.map(
  (numbers) => new RegExp(String.raw`^(.*?)v?(?<![\d.])(${numbers})(?!\d)([^+]*)(?:\+.*)?$`, 'i'),
);
const PHASES: [RegExp, number][] = [
  [/^$/, 0],
  [/^(?:post|rev|r|p|patch|hotfix|fix|build)?\d/, 1],
  [/^(?:rc|c|pre|preview)(?![a-z])/, -1],
  [/^(?:beta|b|m)(?![a-z])/, -2],
  [/^(?:alpha|a)(?![a-z])/, -3],
  [/^(?:dev|nightly|snapshot|canary|next|test|unstable|experimental|insiders?)/, -4],
];

export function parseVersion(tag: string): Version | undefined {
  if (/^[\da-f]{7,}$/.test(tag) && /[a-f]/.test(tag)) return undefined;
  const [, prefix, numbers, suffix = ''] = SHAPES.map((shape) => shape.exec(tag)).find(Boolean) ?? [];
  if (prefix === undefined || numbers === undefined) return undefined;
  const words = suffix.toLowerCase().replace(/[-._]/g, '');
  const phase = PHASES.find(([pattern]) => pattern.test(words))?.[1];
  // Any other ending, such as `-alpine`, marks a separate line of releases.
  const family = phase === undefined ? `${prefix}*${suffix.replace(/\d+/g, '#')}` : prefix;
  return { family, numbers: numbersIn(numbers), phase: phase ?? 0, serial: numbersIn(suffix) };
}

export function compareVersions(a: Version, b: Version): number {
  return compareLists(a.numbers, b.numbers) || a.phase - b.phase || compareLists(a.serial, b.serial);
}

export function compareLists(a: number[], b: number[]): number {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    if ((a[i] ?? 0) !== (b[i] ?? 0)) return (a[i] ?? 0) - (b[i] ?? 0);
  }
  return 0;
}

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}
