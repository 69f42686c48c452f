// Adds to and removes from TOML text, in the layout that is there. Each function returns the whole new text.

import { type AST, parseTOML } from 'toml-eslint-parser';
import type { KeyPath } from '../document.ts';
import { keysOf } from '../toml-positions.ts';

interface Table {
  path: KeyPath;
  node: AST.TOMLTopLevelTable | AST.TOMLTable | AST.TOMLInlineTable;
  pairs: { path: KeyPath; node: AST.TOMLKeyValue }[];
}

/** JSON's strings are TOML's, but for one character. */
export function tomlString(value: string, like = '"'): string {
  const isLiteral = like.startsWith("'") && /^[^'\0-\x1f\x7f]*$/.test(value);
  return isLiteral ? `'${value}'` : JSON.stringify(value).replaceAll('\x7f', '\\u007f');
}

/** Adds a key that the text lacks. The path's names must be bare keys. */
export function withKey(text: string, path: readonly string[], literal: string): string {
  const parent = path.slice(0, -1);
  const holders = tablesOf(text).filter((table) => startsWith(parent, table.path));
  const siblingsIn = ({ pairs }: Table): Table['pairs'] => pairs.filter((pair) => startsWith(pair.path, parent));
  const holder = holders.findLast(
    (table) => table.path.length === parent.length || table.node.type === 'TOMLInlineTable' || siblingsIn(table)[0],
  );
  const newline = newlineOf(text);
  if (!holder) {
    const gap = text === '' ? '' : text.endsWith('\n') ? newline : newline + newline;
    return `${text}${gap}[${parent.join('.')}]${newline}${path.at(-1)} = ${literal}${newline}`;
  }
  const pair = `${path.slice(holder.path.length).join('.')} = ${literal}`;
  if (holder.node.type === 'TOMLInlineTable') return appended(text, holder.node, holder.node.body, pair);
  const [start, end] = (siblingsIn(holder).at(-1)?.node ?? holder.node).range;
  return spliced(text, lineEnd(text, end), lineEnd(text, end), newline + indentAt(text, start) + pair);
}

export function withItem(text: string, path: KeyPath, value: string): string {
  const list = listAt(text, path);
  const last = list.elements.at(-1);
  return appended(text, list, list.elements, tomlString(value, last && text.slice(...last.range)));
}

/** Comments stay, even one beside the item. */
export function withoutItem(text: string, path: KeyPath, index: number): string {
  const { elements } = listAt(text, path);
  const [start = 0, end = 0] = elements[index]?.range ?? [];
  const previous = elements[index - 1];
  const ownComma = commaAfter(text, end);
  const comma = ownComma ?? (previous && commaAfter(text, previous.range[1]));
  if (comma === undefined) return erased(text, start, end);
  if (ownComma === undefined) return spliced(erased(text, start, end), comma, comma + 1, '');
  return erased(spliced(text, comma, comma + 1, ''), start, end);
}

function appended(text: string, { range }: AST.TOMLNode, items: AST.TOMLNode[], item: string): string {
  const last = items.at(-1);
  const end = last?.range[1] ?? range[0] + 1;
  const comma = last && commaAfter(text, end);
  const breakAt = lineEnd(text, comma ?? end);
  const isOnOwnLines = breakAt < range[1];
  if (!last && !isOnOwnLines) return spliced(text, end, end, item);
  const indent =
    last && startsLine(text, last.range[0]) ? indentAt(text, last.range[0]) : `${indentAt(text, range[0])}    `;
  const line = newlineOf(text) + indent + item;
  if (!isOnOwnLines) return spliced(text, end, end, `,${last && startsLine(text, last.range[0]) ? line : ` ${item}`}`);
  if (!last || comma !== undefined) return spliced(text, breakAt, breakAt, `${line},`);
  return spliced(spliced(text, breakAt, breakAt, line), end, end, ',');
}

/** With the space that parted it from its neighbour, or its whole line if that is left empty. */
function erased(text: string, start: number, end: number): string {
  const before = text.slice(0, start).replace(/[ \t]+$/, '');
  const after = text.slice(end).replace(/^[ \t]+/, '');
  if (!/[\n[]$/.test(before)) return before + text.slice(end);
  if (before.endsWith('\n') && /^\r?\n/.test(after)) return before + after.replace(/^\r?\n/, '');
  return text.slice(0, start) + after;
}

function tablesOf(text: string): Table[] {
  const tables: Table[] = [];
  const visit = (node: Table['node'], path: KeyPath): void => {
    const table: Table = { path, node, pairs: [] };
    tables.push(table);
    for (const child of node.body) {
      if (child.type === 'TOMLTable') {
        visit(child, child.resolvedKey);
        continue;
      }
      const inner = [...path, ...keysOf(child)];
      table.pairs.push({ path: inner, node: child });
      if (child.value.type === 'TOMLInlineTable') visit(child.value, inner);
    }
  };
  visit(parseTOML(text, { tomlVersion: '1.1' }).body[0], []);
  return tables;
}

function listAt(text: string, path: KeyPath): AST.TOMLArray {
  const pairs = tablesOf(text).flatMap((table) => table.pairs);
  return pairs.find((pair) => startsWith(path, pair.path) && pair.path.length === path.length)?.node
    .value as AST.TOMLArray;
}

function commaAfter(text: string, offset: number): number | undefined {
  const gap = /^(?:\s|#[^\n]*\n)*,/.exec(text.slice(offset))?.[0];
  return gap === undefined ? undefined : offset + gap.length - 1;
}

function startsWith(path: KeyPath, start: KeyPath): boolean {
  return start.every((key, i) => path[i] === key);
}

function spliced(text: string, start: number, end: number, insertion: string): string {
  return text.slice(0, start) + insertion + text.slice(end);
}

function lineEnd(text: string, offset: number): number {
  return offset + text.slice(offset).search(/\r?\n|$/);
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}

function startsLine(text: string, offset: number): boolean {
  return /\n[ \t]*$/.test(text.slice(0, offset));
}

function newlineOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}
