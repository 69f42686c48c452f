// fast-glob writes out every choice of a glob's braces, and matches each by backtracking. Nothing can stop either.
import braces, { type BraceNode } from 'braces';
import { sum } from '../support/collections.ts';

const MAX_LENGTH = 1000;
const MAX_EXPANSIONS = 1000;
const MAX_WILDCARDS = 4;
const REPEATED_WILDCARD = /[+*]\([^)]*[*?+(]|[*?+][^(]*\)\+/;

/** Why these globs must not be given to fast-glob. */
export function globsProblem(globs: string[]): string | undefined {
  if (globs.some(({ length }) => length > MAX_LENGTH)) return `a glob is longer than ${MAX_LENGTH} characters`;
  const counts = globs.map(expansionsOf).filter((count) => count !== 1);
  if (!(sum(counts) <= MAX_EXPANSIONS)) return `the braces stand for more than ${MAX_EXPANSIONS} globs`;
  try {
    return globs
      .flatMap((glob) => braces.expand(glob))
      .map(wildcardProblem)
      .find(Boolean);
  } catch {
    return 'the braces and brackets of a glob do not pair up';
  }
}

function wildcardProblem(glob: string): string | undefined {
  const names = glob.split('/');
  if (names.filter((name) => name === '**').length > MAX_WILDCARDS)
    return `a glob has more than ${MAX_WILDCARDS} \`**\``;
  if (names.some((name) => name.split(/[*+]+/).length - 1 > MAX_WILDCARDS))
    return `a glob has more than ${MAX_WILDCARDS} \`*\` in one name`;
  return REPEATED_WILDCARD.test(glob) ? 'a glob repeats a wildcard, as `+(*)` does' : undefined;
}

/** At least as many as there are. */
export function expansionsOf(glob: string): number {
  return countOf(braces.parse(glob));
}

function countOf({ type, nodes = [], ranges }: BraceNode): number {
  if (ranges) return rangeLength(nodes.flatMap((node) => (node.type === 'text' ? (node.value ?? '') : [])));
  let [earlier, current] = [0, 1];
  for (const node of nodes) {
    if (type === 'brace' && node.type === 'comma') [earlier, current] = [earlier + current, 1];
    else current *= countOf(node);
  }
  return earlier + current;
}

/** Of `{1..9}`, `{a..z}` or `{0..100..5}`. */
function rangeLength([from = '', to = '', step = '']: string[]): number {
  const span = Math.abs(Number(to) - Number(from));
  const distance = Number.isNaN(span) ? Math.abs(to.charCodeAt(0) - from.charCodeAt(0)) || 0 : span;
  // Past this, adding one changes nothing, and the range never ends.
  if (Math.abs(Number(to)) > Number.MAX_SAFE_INTEGER) return Number.POSITIVE_INFINITY;
  return Math.floor(distance / Math.max(1, Math.abs(Number(step)) || 1)) + 1;
}
