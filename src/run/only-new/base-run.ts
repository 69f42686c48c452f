// Runs one hook on the base's content.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BaseFindings } from '../../cache/base-findings.ts';
import type { Hook, HookSource } from '../../config/hook.ts';
import type { Trace } from '../../findings/compare.ts';
import { digestsAt } from '../../findings/locate.ts';
import { knownToolOf } from '../../inputs/account.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { PrekError } from '../../support/errors.ts';
import { pathWithin } from '../../support/paths.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import type { BaseCopy } from '../../view/copy/base-copy.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { HookResult } from '../events.ts';
import { type ExecuteOptions, executor, type Prepared } from '../execute.ts';
import { type Job, type PrepareOptions, prepareJobs } from '../prepare.ts';

export interface BaseTask {
  project: Project;
  hook: Hook;
  /** How it ran on the judged tree. */
  job: Job;
  /** Under the names that the base has for them, relative to the project. */
  files: string[];
  /** What is taken from the judged tree. */
  ruleFiles: string[];
}

export type Surroundings = Omit<Prepared, 'plan' | 'jobs' | 'sift'> &
  Pick<PrepareOptions, 'store'> &
  Pick<ExecuteOptions, 'timeout' | 'signal'>;

/** As tsc, mypy, pyright and ty call it. */
const UNRESOLVED_IMPORT = ['TS2307', 'import-not-found', 'reportMissingImports', 'unresolved-import'];

/** Throws a `PrekError` if what it finds there cannot be relied on. */
export function runOnBase(copy: BaseCopy, task: BaseTask, surroundings: Surroundings): Promise<BaseFindings> {
  const { view: judged, store, scratch, timeout, signal } = surroundings;
  const from = judged.repo.root;
  // The user's own program then runs in the copy.
  const program = knownToolOf(task.hook)?.needsNoPackages && task.job.kind === 'process' ? task.job.argv[0] : undefined;
  return copy.showing({ paths: task.ruleFiles, from, isBare: program !== undefined }, async (view, replaced) => {
    const moved = (path: string): string => {
      const inner = pathWithin(from, path);
      return inner === undefined ? path : join(view.repo.root, inner);
    };
    const hook = {
      ...task.hook,
      source: movedSource(task.hook.source, moved),
      ...(program && { entry: quoteWord(program) }),
    };
    const { directory, configFile } = task.project;
    const project = { ...task.project, directory: moved(directory), configFile: moved(configFile) };
    // Its files may all have come from another folder.
    mkdirSync(fsPath(project.directory), { recursive: true });

    const plan = { projects: [{ project, groups: [[{ hook, files: task.files, skipReason: undefined }]] }] };
    const jobs = await prepareJobs(plan, view, { store, scratch, readOnly: true });
    for (const job of jobs.values())
      if (job.kind === 'process') job.variables = { ...job.variables, ...copy.variables };
    // The variables of a range or a push would lead it back to the judged tree.
    const options = { source: { kind: 'all' } as const, timeout, signal };
    const [group] = await executor({ ...surroundings, view, plan, jobs, results: undefined }, options)(() => {});
    const result = group?.results[0] as HookResult;
    const doubt = doubtAbout(result);
    if (doubt) throw new PrekError(doubt);
    const { findings = [], coverage: { remarks = [], exitCodes = [] } = {} } = result;
    return {
      findings: ofBaseItself(findings, replaced).map(({ file, rule, message, source, context }) => ({
        file,
        rule,
        message,
        source,
        context,
      })),
      remarks,
      exitCodes,
    };
  });
}

/** A script of the repository's may well look for its files beside itself. */
function movedSource(source: HookSource, moved: (path: string) => string): HookSource {
  if ((source.kind !== 'local' && source.kind !== 'tool') || !source.folder || source.commit) return source;
  return { ...source, folder: moved(source.folder) };
}

/** Why the findings may not be all that made the hook fail. */
export function doubtAbout({ exitCode, timedOutAfterMs, coverage, findings }: HookResult): string | undefined {
  if (timedOutAfterMs !== undefined) return 'it timed out';
  if (exitCode === 0) return undefined;
  return coverage?.doubt ?? (findings?.length ? undefined : 'it failed without a finding in a file');
}

/**
 * The configs there are today's. What is found in one is old only if the base's own version has those same lines, and
 * an import may be broken by their change.
 */
function ofBaseItself(all: Trace[], replaced: Map<string, Buffer>): Trace[] {
  const findings = all.filter(({ rule = '' }) => replaced.size === 0 || !UNRESOLVED_IMPORT.includes(rule));
  const keyOf = (file: string, { context }: Pick<Trace, 'context'>): string => `${context.at(-1)} ${file}`;
  const faulty = new Set(findings.map(({ file }) => file));
  const known = new Set(
    [...replaced].flatMap(([file, bytes]) => {
      const lines = faulty.has(file) ? decodeBytes(bytes).split(/\r?\n/) : [];
      return lines.map((_, at) => keyOf(file, digestsAt(lines, at + 1)));
    }),
  );
  return findings.filter((finding) => !replaced.has(finding.file) || known.has(keyOf(finding.file, finding)));
}
