/** The first and last code point of a run of characters. */
export type Range = readonly [number, number];

/** One character out of a set. */
export type CharSet =
  | { kind: 'ranges'; ranges: Range[]; properties?: string[] }
  | { kind: 'not'; set: CharSet }
  | { kind: 'any' | 'all'; sets: CharSet[] };

/** A parsed pattern. The parser applies the flags, so each node means the same wherever it stands. */
export type Node =
  | { kind: 'set'; set: CharSet }
  | { kind: 'assertion'; source: string }
  | { kind: 'sequence' | 'choice'; items: Node[] }
  | { kind: 'capture'; group: number; name?: string | undefined; body: Node }
  | { kind: 'atomic'; body: Node }
  | { kind: 'look'; behind: boolean; negated: boolean; body: Node }
  | { kind: 'repeat'; min: number; max: number; lazy: boolean; body: Node }
  | { kind: 'reference'; group: number; ignoreCase: boolean }
  | { kind: 'conditional'; group: number; yes: Node; no: Node };

export interface Flags {
  ignoreCase: boolean;
  multiline: boolean;
  dotAll: boolean;
  verbose: boolean;
  ascii: boolean;
  ungreedy: boolean;
}

/** A regex or glob that is malformed, or that JavaScript cannot match in the same way. */
export class PatternError extends Error {}

export function childrenOf(node: Node): Node[] {
  if ('items' in node) return node.items;
  if ('body' in node) return [node.body];
  return node.kind === 'conditional' ? [node.yes, node.no] : [];
}

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someNode(child, test));
}

export function nodesOf(tree: Node): Node[] {
  return [tree, ...childrenOf(tree).flatMap(nodesOf)];
}

export function groupNamesOf(tree: Node): string[] {
  return nodesOf(tree).flatMap((node) => (node.kind === 'capture' && node.name ? node.name : []));
}
