// A job's `glob`, `exclude`, `root` and `file_types`, as a hook's keys or as git's pathspecs.
import { compilePattern, pathFilter } from '../../files/pattern.ts';
import { PatternError } from '../../files/regex/index.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import type { ImportedHook } from '../importer.ts';
import { type Context, Untranslatable } from './context.ts';
import { parseGlob } from './globs.ts';
import { inheritedKey, type ScopedJob } from './jobs.ts';
import { excludePattern, filesPattern, pathspecsOf } from './patterns.ts';

type Filters = Pick<ImportedHook['settings'], 'files' | 'exclude' | 'types' | 'exclude_types'>;

const TYPE_TAGS = ['text', 'binary', 'executable', 'symlink'];
const LOOKS_LIKE_REGEX = /^\^|\$$|\\\.|\(.*\|.*\)/;

export function filtersOf(context: Context, scoped: ScopedJob, folder: string, isPassed: boolean): Filters {
  const { globs, excluded } = globsOf(context, scoped);
  const [files, exclude] = [filesPattern(globs, folder && `${folder}/`), excludePattern(excluded)];
  try {
    for (const pattern of [files, exclude]) if (pattern) compilePattern(pattern);
  } catch (error) {
    throw error instanceof PatternError ? new Untranslatable(`its glob is invalid: ${error.message}`) : error;
  }
  if (/^(\.(\/|$)|\/.)/.test(scoped.root))
    context.note(inheritedKey(context, scoped, 'root'), 'lefthook finds no files under a `root` written so; prek does');
  const patterns = { ...(files && { files }), ...(exclude && { exclude }) };
  if (scoped.fileTypes.length > 0) return { ...patterns, ...typesOf(scoped.fileTypes) };
  if (!isPassed && !files) return { ...patterns, types: [] };
  // lefthook passes symlinks, and we do not unless told. That is spelled out only where there are some.
  const hasSymlinks = context.symlinks.some(pathFilter(patterns));
  return { ...patterns, ...(hasSymlinks && typesOf([])) };
}

/** The end of a git command that lists files. */
export function pathspecWords(context: Context, scoped: ScopedJob, folder: string): string[] {
  if (scoped.fileTypes.length > 0) throw new Untranslatable('git cannot list files by `file_types`');
  const { globs, excluded, matcher } = globsOf(context, scoped);
  const pathspecs = pathspecsOf(globs, excluded, folder && `${folder}/`, matcher);
  return pathspecs.length > 0 ? ['--', ...pathspecs.map(quoteWord)] : [];
}

function globsOf({ config, note }: Context, { job, path, glob, exclude }: ScopedJob) {
  const matcher = config.glob_matcher ?? 'gobwas';
  const oldRegex = typeof job.exclude === 'string' && LOOKS_LIKE_REGEX.test(job.exclude) ? job.exclude : undefined;
  if (oldRegex)
    note([...path, 'exclude'], "lefthook 2 no longer takes a regex here; to apply it, make it the hook's `exclude`");
  const parse = (all: string[]) => all.flatMap((one) => parseGlob(one, matcher));
  return { matcher, globs: parse(glob), excluded: parse(exclude.filter((one) => one !== oldRegex)) };
}

function typesOf(fileTypes: string[]): Filters {
  const unknown = fileTypes.find((type) => !TYPE_TAGS.includes(type.replace(/^not (?=executable|symlink)/, '')));
  if (unknown) throw new Untranslatable(`prek has no file type \`${unknown}\`; \`prek util identify\` shows its tags`);
  const types = fileTypes.filter((type) => TYPE_TAGS.includes(type));
  const refused = fileTypes.filter((type) => !types.includes(type)).map((type) => type.replace('not ', ''));
  // A submodule is no file.
  if (types.length === 0) refused.push('directory');
  return { types, ...(refused.length > 0 && { exclude_types: refused }) };
}
