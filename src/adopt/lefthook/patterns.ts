// Writes lefthook's globs as our patterns, and as git's pathspecs. Its `glob` ignores case and its `exclude` does
// not; both count from the top of the work tree, whatever the `root`.
import type { FilePattern } from '../../files/pattern.ts';
import { escapeGlob } from '../../git/glob.ts';
import { Untranslatable } from './context.ts';
import { escapeRegex, type Glob, literalOf, MAX_FORMS, type Matcher, type Piece, text } from './globs.ts';

const WILDCARDS = {
  anything: { regex: '.*', glob: '*' },
  name: { regex: '[^/]*', glob: undefined },
  folders: { regex: '(.*/)?', glob: '**/' },
  contents: { regex: '(/.*)?', glob: undefined },
};

/** `prefix` is the job's folder with its slash, or nothing. Undefined if every file is wanted. */
export function filesPattern(written: Glob[], prefix: string): FilePattern | undefined {
  const globs = written.map(simplified);
  if (globs.length === 0 || globs.some((glob) => glob.length === 1 && glob[0]?.kind === 'anything'))
    return prefix ? `^${escapeRegex(prefix)}` : undefined;
  if (!prefix) return withFlags('i', globs.map(searchRegex));
  const below = globs.map((glob) => seenFrom(prefix, glob));
  const [start, rest] = below.every((glob) => glob !== undefined)
    ? [escapeRegex(prefix), below]
    : [`(?=${escapeRegex(prefix)})`, globs];
  return `^${start}(?is:${rest.map(regexOf).join('|')})$`;
}

export function excludePattern(written: Glob[]): FilePattern | undefined {
  const globs = written.map(simplified);
  const ours = globs.map(ourGlob);
  if (!ours.every((glob) => glob !== undefined)) return withFlags('', globs.map(searchRegex));
  return ours[0] === undefined ? undefined : { glob: ours.length > 1 ? ours : ours[0] };
}

/** For a git that runs in the job's folder. */
export function pathspecsOf(globs: Glob[], excluded: Glob[], prefix: string, matcher: Matcher): string[] {
  const write = (glob: Glob | undefined, ...magic: string[]): string[] => {
    if (!glob) throw new Untranslatable('git cannot list the files that match both its `root` and its `glob`');
    const words = [...magic, ...(matcher === 'doublestar' ? ['glob'] : [])].join(',');
    const forms = glob.reduce((count, piece) => count * pathspecForms(piece, matcher).length, 1);
    if (forms > MAX_FORMS) throw new Untranslatable('its glob has too many alternatives');
    return glob.reduce(
      (starts, piece) => starts.flatMap((start) => pathspecForms(piece, matcher).map((form) => start + form)),
      [`:(${words})`],
    );
  };
  return [
    ...(globs.length === 0 && excluded.length > 0 ? ['.'] : []),
    ...globs.flatMap((glob) => write(prefix ? seenFrom(prefix, glob) : glob, 'icase')),
    ...excluded.flatMap((glob) => write(glob, 'exclude', ...(prefix ? ['top'] : []))),
  ];
}

function pathspecForms(piece: Piece, matcher: Matcher): string[] {
  if (piece.kind === 'text') return piece.choices.map(escapeGlob);
  if (piece.kind === 'character') return [piece.pathspec];
  if (piece.kind === 'folders') return ['**/'];
  if (piece.kind === 'contents') return ['/**'];
  return [piece.kind === 'anything' && matcher === 'doublestar' ? '**' : '*'];
}

/** The glob for the part of a path after the prefix, where that is easy to say. */
function seenFrom(prefix: string, glob: Glob): Glob | undefined {
  const [first, ...rest] = glob;
  const start = literalOf(first);
  if (start?.toLowerCase().startsWith(prefix.toLowerCase())) return [text(start.slice(prefix.length)), ...rest];
  const isAboutNames = (piece: Piece): boolean =>
    piece.kind === 'name' || (piece.kind === 'text' && !piece.choices.join().includes('/'));
  return (first?.kind === 'anything' || first?.kind === 'folders') && rest.every(isAboutNames) ? glob : undefined;
}

/** Any folders and then any start of a name are any text. */
function simplified(glob: Glob): Glob {
  const at = glob.findIndex((piece, i) => piece.kind === 'folders' && glob[i + 1]?.kind === 'name');
  return at < 0 ? glob : simplified([...glob.slice(0, at), { kind: 'anything' }, ...glob.slice(at + 2)]);
}

function ourGlob(glob: Glob): string | undefined {
  const parts = glob.map((piece, i) => {
    if (piece.kind === 'character') return undefined;
    if (piece.kind !== 'text') return glob[i - 1]?.kind === 'anything' ? undefined : WILDCARDS[piece.kind].glob;
    if (piece.choices.includes('')) return undefined;
    const choices = piece.choices.map((choice) => choice.replace(/[\\*?[{}]/g, '\\$&'));
    return choices.length > 1 ? `{${choices.join(',')}}` : choices[0];
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

function regexOf(glob: Glob): string {
  const parts = glob.map((piece) => {
    if (piece.kind === 'character') return piece.regex;
    if (piece.kind !== 'text') return WILDCARDS[piece.kind].regex;
    const choices = piece.choices.map(escapeRegex);
    return choices.length > 1 ? `(${choices.join('|')})` : choices[0];
  });
  return parts.join('');
}

/** A regex is searched for, so it needs no wildcard at either end. */
function searchRegex(glob: Glob): string {
  const [opensFree, endsFree] = [glob[0]?.kind === 'anything', glob.at(-1)?.kind === 'anything'];
  const middle = regexOf(glob.slice(opensFree ? 1 : 0, endsFree ? -1 : undefined));
  return `${opensFree ? '' : '^'}${middle}${endsFree ? '' : '$'}`;
}

function withFlags(flags: string, regexes: string[]): string {
  const regex = [...new Set(regexes)].join('|');
  // Without `s`, a dot would miss a line break in a name.
  const all = flags + (regex.replace(/\\./gs, '').includes('.') ? 's' : '');
  return all ? `(?${all})${regex}` : regex;
}
