// Searches a short text, such as a path, in a time that has a bound whatever the pattern.
import { PrekError } from '../../support/errors.ts';
import { withinTime } from '../../support/watchdog.ts';
import { automatonOf } from './automaton.ts';
import { mostWays } from './backtracking.ts';
import { parsePattern, type RegexOptions, regexChooser, translateTree } from './index.ts';
import type { Node } from './syntax.ts';

/** V8 tries this many in some milliseconds. Few texts come near their bound. */
const MAX_WAYS = 2 ** 22;
const MAX_SEARCH_MS = 1000;

type Search = (text: string) => boolean;

export class SlowPattern extends PrekError {
  constructor(
    readonly text: string,
    subject = 'a regex',
  ) {
    super(`${subject} takes over ${MAX_SEARCH_MS / 1000} s on \`${text}\``, {
      hint: 'Take out its nested repeats, such as `(a+)+`, or else its references, atomic groups and very long repeats.',
    });
  }
}

/** Throws a `PatternError`, and the search may throw a `SlowPattern`. With `atStart`, it is Python's `re.match`. */
export function compileSearch(pattern: string, options: RegexOptions & { atStart?: boolean } = {}): Search {
  const parsed = parsePattern(pattern, options);
  const tree: Node = options.atStart
    ? { kind: 'sequence', items: [{ kind: 'assertion', source: '^' }, parsed] }
    : parsed;
  const regexFor = regexChooser(translateTree(tree, options));
  const native: Search = (text) => regexFor(text).test(text);
  let bounded: Search | undefined;
  // Lengths are rounded up to a power of two, so that few bounds are worked out.
  const isQuick: boolean[] = [];
  return (text) => {
    const bits = 32 - Math.clz32(text.length | 31);
    isQuick[bits] ??= mostWays(tree, 2 ** bits) <= MAX_WAYS;
    try {
      if (isQuick[bits]) return native(text);
    } catch {
      // The pattern is too large for V8, which says so only when it is used.
      isQuick[bits] = false;
    }
    bounded ??= automatonOf(tree) ?? timed(native);
    return bounded(text);
  };
}

function timed(search: Search): Search {
  return (text) => {
    try {
      return withinTime(
        MAX_SEARCH_MS,
        () => search(text),
        () => new SlowPattern(text),
      );
    } catch (error) {
      throw error instanceof SyntaxError || error instanceof RangeError ? new SlowPattern(text) : error;
    }
  };
}
