// lint-staged's globs are picomatch's: `*` stops at a slash, and a glob without a slash is matched against base names.
import picomatch from 'picomatch';
import { compilePattern, type FilePattern } from '../../files/pattern.ts';
import { PatternError } from '../../files/regex/index.ts';

export interface Filter {
  files?: FilePattern;
  exclude?: FilePattern;
}

const WORD = String.raw`(?:[\p{L}\p{N}_-]|\.(?!\.))+`;
const NAME = String.raw`(?:[\p{L}\p{N}_.-]|\{${WORD}(?:,${WORD})+\})+`;
const FOLDER = String.raw`(?!\.\.?/)${NAME}/`;
/** Where no `*` has a slash to cross, or may cross any, prek's glob means the same. */
const SAME_PATH = new RegExp(String.raw`^(?:${FOLDER})*(?:(?:\*\*/)?${NAME}|\*\*/\*(?:${NAME})?)$`, 'u');
const SAME_BASE_NAME = new RegExp(String.raw`^\*?${NAME}$`, 'u');

/** Picomatch's regex without its guards against `.` and `..`, which no path of git's holds, and its other padding. */
const SIMPLIFICATIONS: [string, string][] = [
  [String.raw`(?:(?:(?!(?:^|\/)\.{1,2}(?:\/|$)).)*?)`, '.*'],
  [String.raw`(?!(?:^|\/)\.{1,2}(?:\/|$))`, ''],
  [String.raw`(?!\.{1,2}(?:\/|$))`, ''],
  ['[^/]*?', '[^/]*'],
  [String.raw`(?=.)[^/]*\.`, String.raw`[^/]*\.`],
  [String.raw`(?:\/.*\/|\/|$)[^/]*\.`, String.raw`\/.*\.`],
  [String.raw`(?:^|\/|.*\/)[^/]*\.`, String.raw`.*\.`],
];

/** The filter that lets through the same files. Undefined if there is none. */
export function filterOf(written: string): Filter | undefined {
  // Picomatch's releases disagree about what follows a range, such as `{1..3}`.
  if (/\{[^}]*\.\./.test(written)) return undefined;
  const glob = withoutIdleBraces(written);
  if (glob === '*' || glob === '**' || glob === '**/*') return {};
  const isNegated = /^![^!(]/.test(glob);
  const positive = isNegated ? glob.slice(1) : glob;
  const pattern = sameGlob(positive) ?? sameRegex(glob, isNegated);
  return pattern === undefined ? undefined : { [isNegated ? 'exclude' : 'files']: pattern };
}

/** The endings of all that the glob matches, if it ends in plain extensions. */
export function extensionsOf(glob: string): string[] | undefined {
  const [, one, several] = /^[^!|]*\.(?:(\w+)|\{([\w,]+)\})$/.exec(glob) ?? [];
  return (one ?? several)?.split(',');
}

/** lint-staged mends `*.{js}` and `*.{{js,ts}}` before it matches. */
function withoutIdleBraces(glob: string): string {
  return glob.replace(/(?<![\\$])\{((?:\\,|[^,{}])*)(?<!\\)\}/g, '$1').replace(/\{(\{[^{}]*\})\}/, '$1');
}

function sameGlob(written: string): FilePattern | undefined {
  const glob = written
    .replace(/^\.\//, '')
    .replace(/(?<=\.)(\w+)\?\((\w+)\)$/, '{$1,$1$2}')
    .replace(/(?<=\.)@?\((\w+(?:\|\w+)+)\)$/, (_, choices: string) => `{${choices.replaceAll('|', ',')}}`);
  if (written.includes('/')) return SAME_PATH.test(glob) ? { glob } : undefined;
  return SAME_BASE_NAME.test(glob) ? { glob: glob.startsWith('*') ? glob : `**/${glob}` } : undefined;
}

function sameRegex(glob: string, isNegated: boolean): string | undefined {
  const whole = picomatchSource(glob);
  const [, inner] = (isNegated ? /^\^\(\?!\^\(\?:(.*)\)\$\)\.\*\$$/s : /^\^\(\?:(.*)\)\$$/s).exec(whole ?? '') ?? [];
  const source = inner ?? (isNegated || !whole?.startsWith('^(?!') ? undefined : whole.slice(1, -1));
  // Python reads `\d`, `\1` and their kin differently.
  if (source === undefined || /\\[a-wyz\d]/i.test(source.replaceAll('\\\\', ''))) return undefined;

  const simple = SIMPLIFICATIONS.reduce((text, [from, to]) => text.split(from).join(to), source);
  const readable = simple.replace(/\\.|\(\?:/gs, (token) => ({ '\\/': '/', '(?:': '(' })[token] ?? token);
  const regex = anchored(hasOuterChoice(readable) ? `(${readable})` : readable, glob.includes('/'));
  try {
    compilePattern(regex);
    return regex;
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

function picomatchSource(glob: string): string | undefined {
  try {
    return picomatch.makeRe(glob, { dot: true, strictBrackets: true, windows: false }).source;
  } catch {
    // Brackets are unbalanced, or the glob is empty.
    return undefined;
  }
}

function hasOuterChoice(regex: string): boolean {
  let depth = 0;
  for (const [token] of regex.matchAll(/\\.|\[(?:\\.|[^\]])*\]|[(|)]/gs)) {
    if (token === '|' && depth === 0) return true;
    depth += Number(token === '(') - Number(token === ')');
  }
  return false;
}

function anchored(regex: string, isPath: boolean): string {
  if (isPath) return `^${regex}$`;
  const inBaseName = regex.replace(/\\.|\[(?:\\.|[^\]])*\]|\^/gs, (token) => (token === '^' ? '(?<![^/])' : token));
  // A base name's regex must be held to the base name if any part of it can match a slash.
  const mayCross = /[./[]/.test(regex.replace(/\\.|\[\^\/\]|\(\?=\.\)/gs, ''));
  return `(^|/)${mayCross ? '(?=[^/]*$)' : ''}${inBaseName}$`;
}
