// What a run needs of `only_new` before any hook has failed. The rest is loaded only then.
import { isInCi } from '../../git/ci-event.ts';
import { requireTree } from '../../git/range.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { PrekError } from '../../support/errors.ts';
import { configuredHooks } from '../../workspace/hooks.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Emit, HookResult } from '../events.ts';
import type { Job } from '../prepare.ts';
import type { Surroundings } from './base-run.ts';
import type { Sifter, SiftOptions } from './sift.ts';

export class OnlyNew {
  private sifter: Promise<Sifter> | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly options: SiftOptions & { onlyNew?: boolean | undefined },
    private readonly emit: Emit,
  ) {}

  /** Refuses a `--base` that is of no use. One job of a matrix may well have no hook that needs it. */
  async checkBase(): Promise<void> {
    const { base, source, onlyNew } = this.options;
    const { view, projects } = this.surroundings;
    if (base === undefined || source.kind === 'changed') return;
    const isWanted = (project: Project): boolean =>
      Boolean(project.config.only_new) || configuredHooks(project).some(({ settings }) => settings.only_new);
    if (onlyNew === undefined && !projects.some(isWanted))
      throw new PrekError('`--base` needs `--changed` or `--only-new`', { hint: 'No config has `only_new` either.' });
    await requireTree(view.home, base);
  }

  readonly sift = async (project: Project, planned: PlannedHook, job: Job, result: HookResult): Promise<HookResult> => {
    const { hook, exitCode, modifiedFiles } = result;
    // A builtin's fixes are all that it has found.
    if (!hook.onlyNew || exitCode === 0 || (job.kind === 'in-process' && modifiedFiles.length > 0)) return result;
    this.sifter ??= this.open();
    return (await this.sifter).sift(project, planned, job, result);
  };

  async close(): Promise<void> {
    (await this.sifter?.catch(() => undefined))?.close();
  }

  private async open(): Promise<Sifter> {
    const { surroundings, options, emit } = this;
    if (isInCi() && options.base === undefined && (options.source.kind === 'all' || options.source.kind === 'named')) {
      const message = '`only_new` compares these files with HEAD, so whatever is committed counts as old';
      emit({ type: 'warning', warning: { message, hint: 'Use `--changed`, or name the base with `--base REF`.' } });
    }
    return (await import('./sift.ts')).Sifter.open(surroundings, options, emit);
  }
}
