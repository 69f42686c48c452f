import { type AST, parseTOML } from 'toml-eslint-parser';
import type { KeyPath, Span } from './document.ts';

type Positions = Map<string, { key: number; value: number; end: number }>;

let latest: { text: string; positions: Positions } | undefined;

export function tomlOffsetOf(text: string, path: KeyPath, part: 'key' | 'value'): number {
  return tomlPosition(text, path)?.[part] ?? (path.length > 0 ? tomlOffsetOf(text, path.slice(0, -1), part) : 0);
}

export function tomlSpanOf(text: string, path: KeyPath): Span | undefined {
  const found = tomlPosition(text, path);
  const quote = found && /^(?:"{3}|'{3}|["'])/.exec(text.slice(found.value, found.end))?.[0];
  return found && quote ? { start: found.value, end: found.end, quote } : undefined;
}

function tomlPosition(text: string, path: KeyPath): { key: number; value: number; end: number } | undefined {
  if (latest?.text !== text) latest = { text, positions: findPositions(text) };
  return latest.positions.get(JSON.stringify(path));
}

function findPositions(text: string): Positions {
  const positions: Positions = new Map();
  const record = (path: KeyPath, key: number, value: number, end = value): void => {
    positions.set(JSON.stringify(path), { key, value, end });
    // A dotted key or a header is also the first mention of the tables above it.
    if (path.length > 1 && !positions.has(JSON.stringify(path.slice(0, -1)))) record(path.slice(0, -1), key, key);
  };
  const visitValue = (node: AST.TOMLContentNode, path: KeyPath, key: number): void => {
    record(path, key, ...node.range);
    if (node.type === 'TOMLInlineTable') for (const pair of node.body) visitPair(pair, path);
    if (node.type !== 'TOMLArray') return;
    for (const [index, item] of node.elements.entries()) visitValue(item, [...path, index], item.range[0]);
  };
  const visitPair = (pair: AST.TOMLKeyValue, parent: KeyPath): void => {
    visitValue(pair.value, [...parent, ...keysOf(pair)], pair.range[0]);
  };

  for (const node of topLevelNodes(text)) {
    if (node.type === 'TOMLKeyValue') visitPair(node, []);
    else {
      record(node.resolvedKey, node.range[0], node.range[0]);
      for (const pair of node.body) visitPair(pair, node.resolvedKey);
    }
  }
  return positions;
}

/** Where the two parsers disagree, a message loses its position rather than its text. */
function topLevelNodes(text: string): (AST.TOMLKeyValue | AST.TOMLTable)[] {
  try {
    return parseTOML(text, { tomlVersion: '1.1' }).body[0].body;
  } catch {
    return [];
  }
}

export function keysOf({ key }: AST.TOMLKeyValue): string[] {
  return key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
}
