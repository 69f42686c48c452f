import { isCollection, isMap, isNode, isScalar, parseDocument, visit } from 'yaml';
import type { Warn } from '../../support/errors.ts';
import { isTable, type KeyPath, PlainScalar } from '../document.ts';
import { loadOwnConfig } from '../load.ts';
import { readConfigSource } from '../source.ts';
import { tomlString } from './toml-text.ts';

type Table = Record<string, unknown>;

/** The same config as TOML, with anchors expanded and comments carried to the nearest key. */
export async function yamlToToml(file: string, warn: Warn): Promise<string> {
  const [checked, { document, text }] = [await loadOwnConfig(file, warn), await readConfigSource(file)];
  const { repos = [], ...settings } = typed(document.value, checked) as Table & { repos?: Table[] };
  const notes = new Comments(text);
  const pairs = (table: Table, path: KeyPath): string[] =>
    Object.entries(table).flatMap(([key, value]) => notes.around([...path, key], pairText([key, value])));

  const sections = repos.flatMap(({ hooks = [], ...repo }, i) => {
    const hookSections = (hooks as Table[]).map((hook, j) => {
      const path = ['repos', i, 'hooks', j];
      return [...notes.above(path), '[[repos.hooks]]', ...pairs(hook, path)];
    });
    return [
      [
        ...notes.above(['repos', i]),
        '[[repos]]',
        ...pairs(hookSections.length > 0 ? repo : { ...repo, hooks }, ['repos', i]),
      ],
      ...hookSections,
    ];
  });
  const head = [...notes.header(), ...pairs(repos.length > 0 ? settings : { ...settings, repos }, [])];
  return `${[head, ...sections, notes.leftOver()]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** The document with the types that validation gave it, and YAML's own for keys that we do not know. TOML has no null. */
function typed(raw: unknown, checked: unknown): unknown {
  if (Array.isArray(raw))
    return raw.flatMap((item, i) => (item === null ? [] : [typed(item, (checked as unknown[] | undefined)?.[i])]));
  if (isTable(raw)) {
    const entries = Object.entries(raw).map(([key, value]) => [
      key,
      // Validation drops the `x-` of our own keys.
      typed(value, (checked as Table | undefined)?.[key.slice(2) in raw ? key : key.replace(/^x-/, '')]),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  }
  if (checked !== undefined || !(raw instanceof PlainScalar)) return checked ?? raw;
  if (/^(true|false|yes|no)$/i.test(raw.text)) return /^[ty]/i.test(raw.text);
  return String(Number(raw.text)) === raw.text && /^-?\d/.test(raw.text) ? Number(raw.text) : raw.text;
}

export function pairText([key, value]: [string, unknown]): string {
  return `${/^[\w-]+$/.test(key) ? key : tomlString(key)} = ${valueText(value)}`;
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  if (isTable(value)) return `{ ${Object.entries(value).map(pairText).join(', ')} }`;
  if (typeof value !== 'string') return String(value);
  // Literal strings keep regexes readable.
  if (/[\0-\x08\v-\x1f\x7f]|'''|'$/.test(value)) return tomlString(value);
  if (value.includes('\n')) return `'''\n${value}'''`;
  return /["\\]/.test(value) && !value.includes("'") ? `'${value}'` : tomlString(value);
}

/** Hands out each comment of a YAML text once. */
class Comments {
  private readonly document;

  constructor(text: string) {
    this.document = parseDocument(text, { uniqueKeys: false });
  }

  header(): string[] {
    return [...take(this.document, 'commentBefore'), ...take(this.keyAt(['repos']), 'commentBefore')];
  }

  above(path: KeyPath): string[] {
    const [list, item] = [this.document.getIn(path.slice(0, -1), true), this.document.getIn(path, true)];
    return [...(path.at(-1) === 0 ? take(list, 'commentBefore') : []), ...take(item, 'commentBefore')];
  }

  around(path: KeyPath, line: string): string[] {
    const value = this.document.getIn(path, true);
    const [beside, ...below] = isScalar(value) || (isCollection(value) && value.flow) ? take(value, 'comment') : [];
    return [
      ...take(this.keyAt(path), 'commentBefore'),
      ...takeAll(value),
      beside ? `${line}  ${beside}` : line,
      ...below,
    ];
  }

  leftOver(): string[] {
    return [...takeAll(this.document.contents), ...take(this.document, 'comment')];
  }

  private keyAt(path: KeyPath): unknown {
    const parent = this.document.getIn(path.slice(0, -1), true);
    return isMap(parent) ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key : undefined;
  }
}

function take(node: unknown, place: 'comment' | 'commentBefore'): string[] {
  const holder = node as Partial<Record<typeof place, string | null>> | undefined;
  const lines = holder?.[place]?.split(/\r?\n/) ?? [];
  if (holder && lines.length > 0) holder[place] = null;
  // A schema line is for YAML editors alone.
  return lines
    .filter((line) => line !== '' && !line.includes('yaml-language-server:'))
    .map((line) => `#${line.trimEnd()}`);
}

function takeAll(root: unknown): string[] {
  const lines: string[] = [];
  if (isNode(root))
    visit(root, { Node: (_, node) => void lines.push(...take(node, 'commentBefore'), ...take(node, 'comment')) });
  return lines;
}
