// What each hook finds in the run's base. It is remembered, or else the hook runs there.
import { join, posix } from 'node:path';
import { type BaseFindings, rememberedFindings, rememberFindings } from '../../cache/base-findings.ts';
import { isInCi } from '../../git/ci-event.ts';
import { readBlob } from '../../git/content.ts';
import { movesSince, objectIn } from '../../git/renames.ts';
import { readBasis } from '../../inputs/basis.ts';
import { ruleFilesOf } from '../../inputs/rule-files.ts';
import { type Snapshot, Snapshots } from '../../inputs/snapshot.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { Semaphore } from '../../support/async.ts';
import { remember } from '../../support/collections.ts';
import { digest } from '../../support/digest.ts';
import type { Base } from '../../view/base.ts';
import { BaseCopy } from '../../view/copy/base-copy.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Emit } from '../events.ts';
import type { Job } from '../prepare.ts';
import { type BaseTask, runOnBase, type Surroundings } from './base-run.ts';

export interface Question {
  project: Project;
  planned: PlannedHook;
  job: Job;
  /** The files that have findings, from the top. */
  faulty: Set<string>;
}

export interface Answer extends BaseFindings {
  /** The new name by the old. */
  renames: Map<string, string>;
}

const NONE: Answer = { findings: [], remarks: [], exitCodes: [], renames: new Map() };

export class Bases {
  /** Hooks take turns, since each gets its own configs laid over the one copy. */
  private readonly turns = new Semaphore(1);
  /** Staging fixes asks again. */
  private readonly answers = new Map<string, Promise<BaseFindings>>();
  private readonly snapshots: Snapshots;
  private copy: BaseCopy | undefined;

  constructor(
    readonly base: Base,
    private readonly surroundings: Surroundings,
    private readonly emit: Emit,
  ) {
    this.snapshots = new Snapshots(surroundings.view.repo.root, undefined);
  }

  /** Throws a `PrekError` if the base cannot be run. */
  async findingsFor({ project, planned: { hook, files }, job, faulty }: Question): Promise<Answer> {
    const { view, scratch } = this.surroundings;
    const { repo } = view;
    const { tree } = this.base;
    if (tree === undefined) return NONE;
    const given = hook.passFilenames ? files.map((file) => posix.join(project.prefix, file)) : [];
    const paths = [...new Set([...given, ...faulty])];
    const { added, deleted, renames } = await movesSince(repo, tree, paths, scratch.path('index'));
    const oldNames = new Map([...renames].map(([old, now]) => [now, old]));
    const existed = given.filter((path) => !added.has(path)).map((path) => oldNames.get(path) ?? path);
    const isAllNew =
      given.length > 0
        ? existed.length === 0
        : project.prefix !== '' && !(await objectIn(repo, tree, project.prefix.slice(0, -1)));
    if (isAllNew) return NONE;

    const snapshot = this.snapshots.at(repo);
    const textInBase = async (path: string): Promise<string> => {
      const id = await objectIn(repo, tree, path);
      return id ? (await readBlob(repo, id)).toString() : '';
    };
    const gone = deleted.filter((path) => !faulty.has(renames.get(path) ?? ''));
    const search = { hook, project, given, faulty, deleted: gone, textInBase, snapshot };
    const task = {
      project,
      hook,
      job,
      files: existed.map((path) => posix.relative(`/${project.prefix}`, `/${path}`)),
      ruleFiles: job.kind === 'process' ? await ruleFilesOf(search) : [],
    };
    const key = await this.keyOf(task, snapshot);
    return { ...(await remember(this.answers, key, () => this.recallOrRun(key, task, tree))), renames };
  }

  close(): void {
    this.copy?.close();
  }

  private async keyOf({ project, hook, job, files, ruleFiles }: BaseTask, snapshot: Snapshot): Promise<string> {
    const common = [this.base.tree, project.prefix, [...files].sort()];
    if (job.kind === 'in-process')
      return digest([...common, hook.id, hook.env, job.builtin, job.options, job.extraFiles]);
    const env = { ...snapshot.repo.env, ...job.variables };
    const { parts, configs } = await readBasis({ project, hook, files, action: job }, env, async () => false, snapshot);
    const rules = await configs.read(ruleFiles.map((path) => join(snapshot.root, path)));
    return digest([...common, parts.map(({ id }) => id), rules.print.id]);
  }

  private async recallOrRun(key: string, task: BaseTask, tree: string): Promise<BaseFindings> {
    const { view, results, scratch, signal } = this.surroundings;
    const { project, hook } = task;
    const known = results && rememberedFindings(results, key);
    if (known) return known;
    this.emit({ type: 'base-started', project, hook });
    try {
      const found = await this.turns.run(() => {
        signal.throwIfAborted();
        // A job would upload it with the rest of the store.
        const isKept = results !== undefined && !isInCi();
        this.copy ??= new BaseCopy(view.home, { ...this.base, tree }, { scratch, signal, isKept });
        return runOnBase(this.copy, task, this.surroundings);
      });
      // The user may have saved a config meanwhile.
      const now = new Snapshots(view.repo.root, undefined).at(view.repo);
      if (results && (await this.keyOf(task, now)) === key) rememberFindings(results, key, found);
      return found;
    } finally {
      this.emit({ type: 'base-ended', project, hook });
    }
  }
}
