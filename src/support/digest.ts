import { createHash, hash as hashAtOnce } from 'node:crypto';

/** A short name that is equal for equal data. */
export function digest(data: unknown): string {
  const text = JSON.stringify(data, (_, value) => (value instanceof RegExp ? String(value) : value));
  return hashOf('sha256', text, 'hex').slice(0, 24);
}

/** The one-shot form, from Node 20.12 on, takes half the time for a small input. `binary` gives a character per byte. */
export function hashOf(algorithm: 'sha1' | 'sha256', data: string | Buffer, encoding: 'hex' | 'binary'): string {
  return hashAtOnce ? hashAtOnce(algorithm, data, encoding) : createHash(algorithm).update(data).digest(encoding);
}
