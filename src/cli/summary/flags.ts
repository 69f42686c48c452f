// The flags with which `prek run` does what a finished run did, even one that git fired.
import { devNull } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { changesBetween } from '../../git/range.ts';
import type { Repository } from '../../git/repository.ts';
import type { StageFacts } from '../../run/git-hook/variables.ts';
import type { RunOptions } from '../../run/run.ts';
import { toPosix } from '../../support/paths.ts';
import { redact } from '../../support/redact.ts';
import type { FileSource } from '../../view/source.ts';

export interface RunRequest {
  repo: Repository;
  options: RunOptions;
  facts: StageFacts;
  /** Where the process began, before `--cd`. */
  startedIn: string;
}

const MAX_NAMED_FILES = 20;
const SHORT_ID_LENGTH = 12;

/** `checked` holds the files of the failed hooks, from the top of the work tree. */
export async function flagsToRepeat(run: RunRequest, checked: string[]): Promise<string[]> {
  const { stage, skip, anyGroup, everyGroup, noGroup, check, noStash, stageFixes, failFast, timeout } = run.options;
  const groups = [...flag('--group', anyGroup), ...flag('--require-group', everyGroup), ...flag('--no-group', noGroup)];
  const switches = {
    '--check': check,
    '--strict': run.options.strict,
    '--no-stash': noStash,
    '--no-local': run.options.noLocal,
    '--stage-fixes': stageFixes === true,
    '--no-stage-fixes': stageFixes === false,
    '--only-new': run.options.onlyNew === true,
    '--no-only-new': run.options.onlyNew === false,
    '--no-fail-fast': failFast === false,
  };
  return [
    // Groups reach other stages, and `--skip` overrides SKIP, so both can be why a hook ran.
    ...(stage === 'pre-commit' && groups.length === 0 ? [] : flag('--stage', stage)),
    ...groups,
    ...flag('--skip', skip),
    ...Object.entries(switches).flatMap(([name, isOn]) => (isOn ? name : [])),
    ...flag('--timeout', timeout?.toString()),
    ...flag('--base', run.options.source.kind === 'changed' ? [] : run.options.base),
    ...factFlags(run.facts),
    ...(await sourceFlags(run, checked)),
  ];
}

/**
 * Whether a later run would find other files staged. `git commit -a` and `git commit FILE` stage into an index that
 * goes when they fail, and once a merge has stopped, only its conflicts count.
 */
export function isIndexLost({ repo, options }: RunRequest): boolean {
  return Boolean(options.firedByGit && (repo.env.GIT_INDEX_FILE || options.stage === 'pre-merge-commit'));
}

async function sourceFlags(run: RunRequest, checked: string[]): Promise<string[]> {
  const { repo, facts } = run;
  const { source, cwd } = run.options;
  const fromHere = (file: string): string => toPosix(relative(cwd, file));
  const checkedFromHere = checked.map((path) => fromHere(join(repo.root, path)));
  switch (source.kind) {
    case 'staged':
      if (!isIndexLost(run)) return [];
      return checked.length > MAX_NAMED_FILES ? ['--all-files'] : filesFlag(checkedFromHere);
    case 'all':
      return ['--all-files'];
    case 'named':
      if (checked.length > 0 && checked.length < source.files.length) return filesFlag(checkedFromHere);
      if (source.files.length + source.directories.length + source.globs.length === 0)
        return ['--files0-from', devNull];
      return [...flag('--directory', source.directories), ...flag('--glob', source.globs), ...filesFlag(source.files)];
    case 'changed':
      return ['--changed', ...flag('--base', source.base)];
    case 'range':
      return source.from === 'HEAD~1' && source.to === 'HEAD' ? ['--last-commit'] : rangeFlags(source.from, source.to);
    case 'pushed':
      // By its name, the ref also takes in the commit that mends the fault.
      return rangeFlags(await startOfPush(repo, source, checked), source.localRef);
    case 'message':
      return flag('--commit-msg-filename', fromHere(resolve(cwd, source.file)));
    case 'none':
      return facts.fromRef ? rangeFlags(facts.fromRef, facts.toRef ?? 'HEAD') : [];
  }
}

/** A first push has no base, and a range from the base may lack files of a forced one. The empty tree leaves none out. */
async function startOfPush(
  repo: Repository,
  { base, commit }: Extract<FileSource, { kind: 'pushed' }>,
  checked: string[],
): Promise<string> {
  if (base) {
    const changed = new Set((await changesBetween(repo, base, commit)).map(({ path }) => path));
    if (checked.every((path) => changed.has(path))) return base.slice(0, SHORT_ID_LENGTH);
  }
  return (await repo.git(['hash-object', '-t', 'tree', '--stdin'], { input: '' })).toString().trim();
}

function factFlags(facts: StageFacts): string[] {
  const { remoteUrl = '', squashMerge } = facts;
  return [
    ...flag('--remote-name', withoutSecret(facts.remoteName)),
    ...flag('--remote-url', withoutSecret(remoteUrl)),
    ...flag('--local-branch', facts.localBranch),
    ...flag('--remote-branch', facts.remoteBranch),
    ...flag('--pre-rebase-upstream', facts.rebaseUpstream),
    ...flag('--pre-rebase-branch', facts.rebaseBranch),
    ...flag('--prepare-commit-message-source', facts.messageSource),
    ...flag('--commit-object-name', facts.commitObjectName),
    ...flag('--checkout-type', facts.checkoutType),
    ...flag('--rewrite-command', facts.rewriteCommand),
    ...(squashMerge ? [`--is-squash-merge=${squashMerge}`] : []),
  ];
}

/** The name of a remote may be its address too. */
function withoutSecret(url: string | undefined): string | undefined {
  return url && redact(url) === url ? url : undefined;
}

function rangeFlags(from: string, to: string): string[] {
  return [...flag('--from-ref', from), ...(to === 'HEAD' ? [] : flag('--to-ref', to))];
}

function filesFlag(files: string[]): string[] {
  return files.length > 0 ? ['--files', ...files.map((file) => file.replace(/^[-=@]/, './$&'))] : [];
}

function flag(name: string, values: string | string[] = []): string[] {
  return [values].flat().flatMap((value) => (value.startsWith('-') ? `${name}=${value}` : [name, value]));
}
