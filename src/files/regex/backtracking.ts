// V8 tries the ways to match one after another. A pattern such as `(a+)+$` has more of them than it could ever try.
import { sum } from '../../support/collections.ts';
import { childrenOf, type Node } from './syntax.ts';

/** An upper bound on the ways in which a search can go through a text of this length. */
export function mostWays(tree: Node, length: number): number {
  return waysThrough(tree, length) * dearestLook(tree, length) * (isAnchored(tree) ? 1 : length + 1);
}

function waysThrough(node: Node, length: number): number {
  if (node.kind === 'look') return 1;
  const parts = childrenOf(node).map((child) => waysThrough(child, length));
  if (node.kind === 'choice' || node.kind === 'conditional') return sum(parts);
  const product = parts.reduce((all, part) => all * part, 1);
  if (node.kind !== 'repeat') return product;
  const turns = Math.min(node.max, node.min + length);
  return (turns + 1) * product ** turns;
}

/** A lookaround has one outcome, but it is a search of its own, which each way may make. */
function dearestLook(node: Node, length: number): number {
  const inner = childrenOf(node).reduce((most, child) => Math.max(most, dearestLook(child, length)), 1);
  return node.kind === 'look' ? inner * waysThrough(node.body, length) : inner;
}

/** Whether it can match only at the start of the text. */
export function isAnchored(node: Node): boolean {
  if (node.kind === 'assertion') return node.source === '^';
  if (node.kind === 'choice') return node.items.every(isAnchored);
  const [first] = node.kind === 'sequence' || node.kind === 'capture' ? childrenOf(node) : [];
  return first !== undefined && isAnchored(first);
}
