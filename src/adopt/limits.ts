// Another runner's config is translated in ways whose time and result can grow much faster than its text.
import { PlainScalar, textOf } from '../config/document.ts';
import { PrekError } from '../support/errors.ts';
import { withinTime } from '../support/watchdog.ts';

/** These two are counted with every alias expanded. */
const MAX_VALUES = 5000;
const MAX_TEXT_LENGTH = 256 * 2 ** 10;
const MAX_MS = 1500;

export class TooMuchToImport extends PrekError {
  constructor(source: string, reason: string) {
    super(`\`${source}\` is too much to import: ${reason}`, {
      hint: 'Make it simpler, or move it away and write a config by hand; `prek sample-config` gives a start.',
    });
  }
}

/** For settings that are parsed already. */
export function refuseIfLarge(source: string, settings: unknown): void {
  const values = [settings];
  let length = 0;
  for (const value of values) {
    length += textOf(value)?.length ?? 0;
    if (typeof value !== 'object' || value === null || value instanceof PlainScalar) continue;
    const entries = Object.entries(value);
    if (values.length + entries.length > MAX_VALUES)
      throw new TooMuchToImport(source, `it holds more than ${MAX_VALUES} values`);
    for (const [key, inner] of entries) {
      length += key.length;
      values.push(inner);
    }
  }
  if (length > MAX_TEXT_LENGTH)
    throw new TooMuchToImport(source, `it holds more than ${MAX_TEXT_LENGTH / 2 ** 10} KiB of text`);
}

/** For parsers of other people, and for globs and templates that multiply. */
export function withinLimits<T>(source: string, translate: () => T): T {
  try {
    return withinTime(MAX_MS, translate, () => new TooMuchToImport(source, `it takes over ${MAX_MS / 1000} s`));
  } catch (error) {
    // The stack has overflowed, or a text or list has grown past what V8 can hold.
    throw error instanceof RangeError ? new TooMuchToImport(source, 'it nests or expands too far') : error;
  }
}
