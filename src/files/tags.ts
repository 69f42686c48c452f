// The table holds the facts of the identify project (https://github.com/pre-commit/identify, MIT, by Chris Kuehl and
// Anthony Sottile), as prek 0.5.3 reports them.
import type { Stats } from 'node:fs';
import { IS_WINDOWS } from '../support/environment.ts';
import { headOrNothing, parseShebang } from './shebang.ts';
import table from './tag-table.json';

export type FileKind = 'file' | 'executable' | 'symlink' | 'directory' | 'socket' | 'other';

/** Equal sets of tags are the same object, so a filter needs to judge each only once. */
export type Tags = ReadonlySet<string>;

const EXTENSIONS = new Map(Object.entries(table.extensions));
const NAMES = new Map(Object.entries(table.names));
const INTERPRETERS = new Map(Object.entries(table.interpreters));
const KIND_TAGS: Record<FileKind, string> = {
  file: 'file non-executable',
  executable: 'file executable',
  symlink: 'symlink',
  directory: 'directory',
  socket: 'socket',
  other: '',
};
/** What people call a kind of file, where its tag is spelt quite otherwise. */
const OTHER_NAMES = {
  typescript: 'ts',
  typescriptreact: 'tsx',
  javascriptreact: 'jsx',
  golang: 'go',
  csharp: 'c#',
  fsharp: 'f#',
  docker: 'dockerfile',
  make: 'makefile',
  protobuf: 'proto',
  restructuredtext: 'rst',
  shellscript: 'shell',
  notebook: 'jupyter',
};
const BINARY_BYTE = /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f]/;
/** For plain files whose name says everything, by the tags of that name. */
const USUAL_TAGS = new Map<string, Tags>();
const interned = new Map<string, Tags>();

export function allTags(): Tags {
  const lists = [EXTENSIONS, NAMES, INTERPRETERS].flatMap((map) => [...map.values()]);
  return intern([...Object.values(KIND_TAGS), ...lists].join(' '));
}

/** Words that stand for a tag without being one. They include `word` if it is an extension or an interpreter. */
export function tagSynonyms(word: string): Map<string, string> {
  const name = word.toLowerCase();
  const lists = [...EXTENSIONS.values()].map((list) => list.split(' '));
  const uses = (tag: string): number => lists.filter((list) => list.includes(tag)).length;
  const tags = (EXTENSIONS.get(name) ?? INTERPRETERS.get(name))?.split(' ') ?? [];
  const [narrowest] = tags.sort((a, b) => uses(a) - uses(b));
  const synonyms = new Map(Object.entries(OTHER_NAMES));
  return narrowest ? synonyms.set(name, narrowest) : synonyms;
}

export function kindOf(stats: Stats): FileKind {
  // Windows has no executable bit, and identify counts every file there as executable.
  if (stats.isFile()) return IS_WINDOWS || stats.mode & 0o111 ? 'executable' : 'file';
  if (stats.isSymbolicLink()) return 'symlink';
  if (stats.isDirectory()) return 'directory';
  return stats.isSocket() ? 'socket' : 'other';
}

/** Opens the file only if it is executable, or if its name does not tell text from binary. */
export function tagsOf(path: string, kind: FileKind, folder?: string, knownHead?: Buffer): Tags {
  if (kind !== 'file' && kind !== 'executable') return intern(KIND_TAGS[kind]);
  const name = path.slice(Math.max(path.lastIndexOf('/'), IS_WINDOWS ? path.lastIndexOf('\\') : -1) + 1);
  const named = tagsFromName(name);
  const usual = kind === 'file' ? USUAL_TAGS.get(named) : undefined;
  if (usual) return usual;
  const tags = `${KIND_TAGS[kind]} ${named}`;
  const known = intern(tags);
  const hasEncoding = known.has('text') || known.has('binary');
  if (hasEncoding && kind === 'file') {
    USUAL_TAGS.set(named, known);
    return known;
  }

  // An unreadable file counts as text, so that hooks receive it and fail on it instead of passing it by.
  const head = knownHead ?? headOrNothing(folder === undefined ? path : `${folder}/${path}`);
  const encoding = hasEncoding ? '' : BINARY_BYTE.test(head.toString('latin1')) ? 'binary' : 'text';
  return intern(`${tags} ${encoding} ${kind === 'executable' ? tagsFromShebang(head) : ''}`);
}

/** Only those that need no content. */
export function tagsByName(path: string, kind: FileKind): Tags {
  const isRegular = kind === 'file' || kind === 'executable';
  return intern(`${KIND_TAGS[kind]} ${isRegular ? tagsFromName(path.slice(path.lastIndexOf('/') + 1)) : ''}`);
}

function tagsFromName(name: string): string {
  const dot = name.lastIndexOf('.');
  const byExtension = dot > 0 ? EXTENSIONS.get(name.slice(dot + 1).toLowerCase()) : undefined;
  const byName = NAMES.get(name);
  if (byName) return `${byName} ${byExtension ?? ''}`;
  return byExtension ?? NAMES.get(name.split('.').find((part) => NAMES.has(part)) ?? '') ?? '';
}

/** `python3.12` is tried, then `python3`. */
function tagsFromShebang(head: Buffer): string {
  const parts = (parseShebang(head)[0] ?? '').replace(/.*\//, '').split('.');
  for (; parts.length > 0; parts.pop()) {
    const tags = INTERPRETERS.get(parts.join('.'));
    if (tags) return tags;
  }
  return '';
}

function intern(list: string): Tags {
  let tags = interned.get(list);
  if (!tags) {
    tags = new Set(list.split(' ').filter(Boolean).sort());
    interned.set(list, tags);
  }
  return tags;
}
