// Reads lefthook's globs. With its usual matcher, gobwas, `*` crosses slashes and `**` is no different, so
// `src/**/*.js` misses `src/a.js`. With doublestar they are as in a shell.
import { Untranslatable } from './context.ts';

export type Matcher = 'gobwas' | 'doublestar';

export type Piece =
  /** Any one of these texts. */
  | { kind: 'text'; choices: string[] }
  /** Any text; any without a slash; any number of folders; nothing, or a slash and any text. */
  | { kind: 'anything' | 'name' | 'folders' | 'contents' }
  /** One character, as a regex and as git write it. */
  | { kind: 'character'; regex: string; pathspec: string };

/** Matches a whole path. */
export type Glob = Piece[];

export const MAX_FORMS = 256;
const CLASS = String.raw`\[(?:\\.|[^\]\\])+\]`;
const CHOICES = String.raw`\{[^{}[\]*?/\\]+\}`;
const PIECE = new RegExp(String.raw`(?<=^|/)(?:\*\*/)+|\*+|${CLASS}|${CHOICES}|\\?.`, 'gsu');
const BRACES = new RegExp(String.raw`\\.|${CLASS}|${CHOICES}|[{,}]`, 'gsu');

/** A path matches the glob if it matches one of the results. */
export function parseGlob(glob: string, matcher: Matcher): Glob[] {
  return expandBraces(glob).flatMap((form) => {
    const tokens = form.match(PIECE) ?? [];
    if (tokens.some((token) => ['[', '{', '\\'].includes(token)))
      throw new Untranslatable(`the glob \`${glob}\` is incomplete`);
    if (matcher === 'doublestar') return [doublestarGlob(tokens)];
    const pieces = joined(tokens.flatMap(gobwasPieces));
    return glob.includes('{') ? [pieces] : [pieces, ...overlapsOf(pieces)];
  });
}

export function text(...choices: string[]): Piece {
  return { kind: 'text', choices };
}

/** The text of a piece that leaves no choice. */
export function literalOf(piece: Piece | undefined): string | undefined {
  return piece?.kind === 'text' && piece.choices.length === 1 ? piece.choices[0] : undefined;
}

export function escapeRegex(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Braces around plain words stay, since they keep a pattern short. */
function expandBraces(glob: string): string[] {
  const marks: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of glob.matchAll(BRACES)) {
    if (token === '{') depth++;
    if (depth === 1 && ['{', ',', '}'].includes(token)) marks.push(index);
    if (token !== '}' || depth === 0 || --depth > 0) continue;
    const forms: string[] = [];
    for (const [i, end] of marks.slice(1).entries()) {
      const branch = glob.slice((marks[i] ?? 0) + 1, end);
      forms.push(...expandBraces(glob.slice(0, marks[0]) + branch + glob.slice(index + 1)));
      if (forms.length > MAX_FORMS) throw new Untranslatable('its glob has too many alternatives');
    }
    return forms;
  }
  return [glob];
}

function gobwasPieces(token: string): Piece[] {
  if (token.startsWith('*')) return token.split('*').flatMap((rest) => (rest ? text(rest) : { kind: 'anything' }));
  if (token === '?') return [{ kind: 'character', regex: '.', pathspec: token }];
  return [token.startsWith('[') ? characterClass(token, /^!/) : textPiece(token)];
}

/** Without braces, gobwas tests the two ends of `a*b` apart, so they may overlap: `a*ab` matches `ab`. */
function overlapsOf(glob: Glob): Glob[] {
  const [start, end] = [literalOf(glob[0]), literalOf(glob[2])];
  if (glob.length !== 3 || glob[1]?.kind !== 'anything' || !start || !end) return [];
  const sizes = Array.from({ length: end.length }, (_, i) => i + 1);
  return sizes.filter((size) => start.endsWith(end.slice(0, size))).map((size) => [text(start + end.slice(size))]);
}

function doublestarGlob(tokens: string[]): Glob {
  const end = /^(.*\/)?\*\*$/s.test(tokens.join(''))
    ? tokens.findLastIndex((token) => !token.startsWith('**'))
    : undefined;
  if (end === -1) return [{ kind: 'anything' }];
  const pieces = tokens.slice(0, end).map((token): Piece => {
    if (token.startsWith('**/')) return { kind: 'folders' };
    if (token.startsWith('*')) return { kind: 'name' };
    if (token === '?') return { kind: 'character', regex: '[^/]', pathspec: token };
    return token.startsWith('[') ? characterClass(token, /^[!^]/) : textPiece(token);
  });
  return joined(end === undefined ? pieces : [...pieces, { kind: 'contents' }]);
}

function textPiece(token: string): Piece {
  return token.startsWith('{') ? text(...token.slice(1, -1).split(',')) : text(token.replace(/^\\/, ''));
}

function characterClass(token: string, negation: RegExp): Piece {
  const body = token.slice(1, -1);
  const members = body.replace(negation, '').replace(/\\(\w)|(\\.)|[[^&~|]/gs, (found, letter, escaped) => {
    return letter ?? escaped ?? `\\${found}`;
  });
  const source = `[${negation.test(body) ? '^' : ''}${members}]`;
  return { kind: 'character', regex: source, pathspec: source };
}

function joined(pieces: Piece[]): Glob {
  const glob: Glob = [];
  for (const piece of pieces) {
    const [before, literal] = [literalOf(glob.at(-1)), literalOf(piece)];
    if (before !== undefined && literal !== undefined) glob[glob.length - 1] = text(before + literal);
    else if (piece.kind !== 'anything' || glob.at(-1)?.kind !== 'anything') glob.push(piece);
  }
  return glob;
}
