import { toByteString } from '../../support/bytes.ts';
import { setSource } from './char-set.ts';
import { findUncertainUses, untranslatable, usedGroups } from './groups.ts';
import { parseRegex, unicodeBoundary } from './parse.ts';
import { type Node, someNode } from './syntax.ts';

export { PatternError } from './syntax.ts';

export interface RegexOptions {
  ignoreCase?: boolean;
  multiline?: boolean;
  dotAll?: boolean;
  /** Act as a Python bytes pattern. The subject must hold one byte per character. */
  bytes?: boolean;
  /** Named groups capture, as they do in Python. */
  keepsNames?: boolean;
  /** These groups capture, as `g1`, `g2` and so on. */
  keepsGroups?: Set<number>;
}

/** A pattern in JavaScript's syntax. It is plain data, and can go to another thread. */
export interface Translation {
  source: string;
  flags: string;
}

const WHOLE_CHARACTERS = '(?:^|(?<=[^]))';

/** It finds a match exactly where Python's `re.search` does. Throws a `PatternError`. */
export function translateRegex(pattern: string, options: RegexOptions = {}): Translation {
  return translateTree(parsePattern(pattern, options), options);
}

export function parsePattern(pattern: string, options: RegexOptions): Node {
  const { ignoreCase = false, multiline = false, dotAll = false, bytes = false } = options;
  const flags = { ignoreCase, multiline, dotAll, ascii: bytes, verbose: false, ungreedy: false };
  return parseRegex(bytes ? toByteString(pattern) : pattern, flags, !bytes);
}

export function translateTree(tree: Node, options: RegexOptions): Translation {
  const source = toSource(tree, options);
  // V8 also tries the middle of a surrogate pair, where a match that consumes nothing could succeed.
  const needsGuard = !options.bytes && /\(\?<?!|\\B/.test(source);
  const guarded = needsGuard ? `${WHOLE_CHARACTERS}(?:${source})` : source;
  return { source: guarded, flags: needsCaseFlag(tree) ? 'iu' : 'u' };
}

const ASCII_MEMBERS: Record<string, string> = { L: 'A-Za-z', N: '0-9', Nd: '0-9' };

/**
 * Gives the RegExp for a text. V8 takes milliseconds to compile a Unicode class, and cannot skip ahead past a
 * lookbehind, so ASCII text gets a twin without ours.
 */
export function regexChooser({ source, flags }: Translation): (text: string) => RegExp {
  const narrowed = source
    .replace(WHOLE_CHARACTERS, (guard, at: number) => (at === 0 ? '' : guard))
    .replaceAll(unicodeBoundary(true), '\\b')
    .replace(/\\p\{(\w+)\}/g, (whole, name: string) => ASCII_MEMBERS[name] ?? whole);
  const twin = new RegExp(narrowed, flags);
  if (narrowed === source) return () => twin;
  let full: RegExp | undefined;
  return (text) => {
    if (!/[^\0-\x7f]/.test(text)) return twin;
    full ??= new RegExp(source, flags);
    return full;
  };
}

function toSource(tree: Node, { keepsNames, keepsGroups }: RegexOptions): string {
  const used = new Set([...usedGroups(tree), ...(keepsGroups ?? [])]);
  const uncertain = findUncertainUses(tree);
  let atomicGroups = 0;
  // At the very end of the subject, a reference fails only if its group holds some text.
  const isSet = (group: number): string => `[^]*$(?!\\k<g${group}>)`;

  const emit = (node: Node): string => {
    switch (node.kind) {
      case 'set':
        return setSource(node.set);
      case 'assertion':
        return node.source;
      case 'sequence':
        return node.items.map(emit).join('');
      case 'choice':
        return `(?:${node.items.map(emit).join('|')})`;
      case 'capture': {
        const body = keepsNames && node.name ? `(?<${node.name}>${emit(node.body)})` : emit(node.body);
        return used.has(node.group) ? `(?<g${node.group}>${body})` : body;
      }
      case 'atomic': {
        const name = `a${atomicGroups++}`;
        return `(?=(?<${name}>${emit(node.body)}))\\k<${name}>`;
      }
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${emit(node.body)})`;
      case 'repeat':
        return `(?:${emit(node.body)}){${node.min},${Number.isFinite(node.max) ? node.max : ''}}${node.lazy ? '?' : ''}`;
      case 'reference':
        return `${uncertain.has(node) ? `(?=${isSet(node.group)})` : ''}\\k<g${node.group}>`;
      case 'conditional': {
        const test = uncertain.has(node) ? isSet(node.group) : '';
        return `(?:(?=${test})${emit(node.yes)}|(?!${test})${emit(node.no)})`;
      }
    }
  };
  return emit(tree);
}

/** Other cases are spelled out, except for a reference: only the `i` flag can do that, and it covers the whole pattern. */
function needsCaseFlag(tree: Node): boolean {
  if (!someNode(tree, (node) => node.kind === 'reference' && node.ignoreCase)) return false;
  if (someNode(tree, dependsOnCase)) untranslatable('a case-insensitive reference beside case-sensitive parts');
  return true;
}

function dependsOnCase(node: Node): boolean {
  if (node.kind === 'reference') return !node.ignoreCase;
  if (node.kind !== 'set') return false;
  const source = setSource(node.set);
  const [exact, folded] = [new RegExp(source, 'u'), new RegExp(source, 'iu')];
  const named = [...source.matchAll(/\\u\{(\w+)\}/g)].map(([, hex = '']) => Number.parseInt(hex, 16));
  const samples = [...Array(0x80).keys(), ...named].map((code) => String.fromCodePoint(code));
  return samples
    .flatMap((char) => [char, char.toLowerCase(), char.toUpperCase()])
    .some((char) => [...char].length === 1 && exact.test(char) !== folded.test(char));
}
