// Inputs as plain data.
import { encodeText } from '../support/bytes.ts';
import { hashOf } from '../support/digest.ts';

export interface Fingerprint {
  /** Equal for equal content, on any machine. */
  id: string;
  /** A sum of times of change, which tells a file that was changed and changed back. It means something only on this disk. */
  stamp: number;
}

/** One kind of input, such as `variables`. Its own id and stamp stand for those of all its entries. */
export interface Part extends Fingerprint {
  name: string;
  /** What each entry is to the user: a path, a variable, a key of the config. */
  labels: string[];
  /** In the same order. */
  prints: Fingerprint[];
}

export type Entry = [label: string, print: Fingerprint];

export function partOf(name: string, entries: Entry[]): Part {
  return partOfColumns(
    name,
    entries.map(([label]) => label),
    entries.map(([, print]) => print),
  );
}

export function partOfColumns(name: string, labels: string[], prints: Fingerprint[]): Part {
  const { id, stamp } = merged(prints);
  return { name, labels, prints, id: digestOf([name, digestOf(labels), id]), stamp };
}

/** Many as one. */
export function merged(prints: Fingerprint[]): Fingerprint {
  let stamp = 0;
  const ids = prints.map((print) => {
    stamp += print.stamp;
    return print.id;
  });
  return { id: digestOf(ids), stamp };
}

/** For what is no file. */
export function unstamped(id: string): Fingerprint {
  return { id, stamp: 0 };
}

/** Small enough for millions to add up exactly. */
export function stampAt(ctimeMs: number): number {
  return Math.floor(ctimeMs) % 2 ** 30;
}

function digestOf(texts: string[]): string {
  return hashOf('sha256', encodeText(texts.join('\0')), 'hex').slice(0, 24);
}
