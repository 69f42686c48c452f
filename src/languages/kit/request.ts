import { resolve } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { isAnyVersion } from '../../config/hook.ts';

/** A `language_version`, understood. */
export interface Request {
  text: string;
  /** The one program that will do. */
  path?: string;
  /** A name that the toolchain must go by, such as `pypy3`, `lts` or `nightly`. */
  label?: string;
  /** The one version that will do. */
  exact?: string | undefined;
  allows(version: string): boolean;
}

export interface RequestGrammar {
  /** What may stand before a version, such as `python` or `bun@`. */
  prefix?: RegExp;
  labels?: RegExp;
  /** Rewrites the language's own short forms. */
  expand?(version: string): string;
}

/** Undefined if the text is no request. */
export function parseRequest(text: string, directory: string, grammar: RequestGrammar): Request | undefined {
  const anyVersion = { text, allows: () => true };
  if (grammar.labels?.test(text)) return { ...anyVersion, label: text };
  if (/[/\\]/.test(text)) return { ...anyVersion, path: resolve(directory, text) };
  const bare = text.replace(grammar.prefix ?? /^/, '');
  if (['', 'default', 'system', 'latest'].includes(bare)) return anyVersion;

  const clauses = (grammar.expand?.(bare) ?? bare).split(',').map(readClause);
  if (clauses.some(({ range }) => !range || validRange(range) === null)) return undefined;
  const exact = /^=*\s*(\d+\.\d+\.\d+)$/.exec(bare)?.[1];
  return {
    text,
    exact,
    allows: (version) => clauses.every(({ range, negated }) => satisfies(version, range) !== negated),
  };
}

/** Undefined if the request leaves no choice of version. */
export function atLeast(version: string, request: Request): Request | undefined {
  if (request.exact || request.path) return undefined;
  const range = `>=${version}`;
  return {
    ...request,
    text: isAnyVersion(request.text) ? range : `${request.text}, ${range}`,
    allows: (other) => request.allows(other) && satisfies(other, range),
  };
}

/** Semver's clauses, and Python's `==`, `!=` and `~=`. */
function readClause(clause: string): { range: string; negated: boolean } {
  const [, operator = '', version = ''] = /^\s*(===?|!=|~=)?\s*(.*?)\s*$/s.exec(clause) ?? [];
  const release = version.replace(/(?<=\d)\.?(?:a|b|rc|dev|post)\d*$/, '');
  const range = operator === '~=' ? `>=${release} ${release.replace(/\.\d+$/, '')}.x` : release;
  return { range, negated: operator === '!=' };
}
