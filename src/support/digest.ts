import { createHash } from 'node:crypto';

/** A short name that is equal for equal data. */
export function digest(data: unknown): string {
  const text = JSON.stringify(data, (_, value) => (value instanceof RegExp ? String(value) : value));
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}
