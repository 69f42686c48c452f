// Where a job's files come from: the commit or push that prek judges, or a list that git must make.
import { splitWords } from '../../syntax/shell-words.ts';
import { isPlain } from './command.ts';
import { type Context, Untranslatable } from './context.ts';
import { inheritedKey, type ScopedJob } from './jobs.ts';
import { type FileList, fileListsIn } from './placeholders.ts';

export type FileSource =
  /** The job runs whatever the files. */
  | { kind: 'none' }
  /** The job runs if one of the stage's files matches, and it may be given those. */
  | { kind: 'stage'; isPassed: boolean }
  /** A git command that prints names as `xargs -0` wants them, and takes pathspecs. */
  | { kind: 'listing'; git: string };

const STAGED = 'git diff --cached --name-only';
const KNOWN_LISTS: [FileList, RegExp][] = [
  [
    '{staged_files}',
    /^git diff( --name-only| --diff-filter=(d|ACMRT?))* --(cached|staged)( --name-only| --diff-filter=(d|ACMRT?))*$/,
  ],
  ['{push_files}', /^git diff --name-only (HEAD @\{push\}|@\{push\}( |\.\.\.?)HEAD)$/],
];

export function fileSourceOf(context: Context, scoped: ScopedJob, command: string, folder: string): FileSource {
  const { job, stage, files } = scoped;
  const [named, other] = fileListsIn(command);
  if (other) throw new Untranslatable(`it has both \`${named}\` and \`${other}\`, and a hook has one list of files`);
  // lefthook filters nothing for a script that asks for no files.
  if (!named && job.script) return { kind: 'none' };

  const isCustom = named === '{files}' || (!named && files !== '');
  const list = isCustom ? KNOWN_LISTS.find(([, pattern]) => pattern.test(files.trim()))?.[0] : named;
  const own =
    stage === 'pre-push' ? '{push_files}' : /^pre-(merge-)?commit$/.test(stage) ? '{staged_files}' : undefined;
  if (list && list === own) return { kind: 'stage', isPassed: named !== undefined };
  const unasked: FileSource = /^pre-(commit|push)$/.test(stage) ? { kind: 'stage', isPassed: false } : { kind: 'none' };
  if (!named && !isCustom) return unasked;

  if (list === '{staged_files}' && stage === 'pre-push')
    throw new Untranslatable('a push has no staged files of its own; `{push_files}` may have been meant');
  if (named === '{push_files}') throw new Untranslatable('prek knows the pushed files only in `pre-push`');
  const git = listingOf(isCustom ? files.trim() : list === '{all_files}' ? 'git ls-files' : STAGED, folder);
  if (git) return { kind: 'listing', git };
  if (named) throw new Untranslatable('its `files` is not a plain `git diff --name-only` or `git ls-files`');
  context.note(
    inheritedKey(context, scoped, 'files'),
    'prek takes no files from a command, so this runs even if that lists none',
    true,
  );
  return unasked;
}

function listingOf(command: string, folder: string): string | undefined {
  const words = isPlain(command.replace(/@\{\w+\}|(?<=\w)[~^]/g, '')) ? (splitWords(command) ?? []) : [];
  const [git, verb = '', ...rest] = words;
  if (git !== 'git' || rest.includes('--')) return undefined;
  if (verb === 'ls-files') return rest.every((word) => word.startsWith('-')) ? `${command} -z` : undefined;
  // A word with a wildcard, or with a dot at either end, is a pathspec, and more of them would widen the list.
  const hasPathspec = rest.some((word) => /[*?]|^\.\/?$|^\.\//.test(word));
  if (!/^diff(-tree|-index)?$/.test(verb) || !rest.includes('--name-only') || hasPathspec) return undefined;
  const withoutDeleted = rest.some((word) => word.startsWith('--diff-filter')) ? '' : ' --diff-filter=d';
  return command.replace(verb, `${verb} -z${withoutDeleted}${folder && ' --relative'}`);
}
