// `only_new`: a hook that has failed passes after all if its base has every one of its findings.
import { strayLine } from '../../findings/collector.ts';
import { compare } from '../../findings/compare.ts';
import type { Finding } from '../../findings/finding.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { clockMs } from '../../support/clock.ts';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import { baseOf } from '../../view/base.ts';
import type { FileSource } from '../../view/source.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Emit, HookResult } from '../events.ts';
import type { Job } from '../prepare.ts';
import { doubtAbout, type Surroundings } from './base-run.ts';
import { type Answer, Bases } from './bases.ts';

export interface SiftOptions {
  source: FileSource;
  /** From `--base`. */
  base?: string | undefined;
  /** Old findings are shown too. */
  verbose?: boolean;
}

const WHAT_IT_LACKS = 'That copy has your installed packages, but no build output';

export class Sifter {
  private constructor(
    /** A text says why there is no base. */
    private readonly bases: Bases | string,
    private readonly signal: AbortSignal,
    private readonly options: SiftOptions,
  ) {}

  static async open(surroundings: Surroundings, options: SiftOptions, emit: Emit): Promise<Sifter> {
    const base = await baseOf(surroundings.view, options.source, options.base);
    const bases = typeof base === 'string' ? base : new Bases(base, surroundings, emit);
    return new Sifter(bases, surroundings.signal, options);
  }

  async sift(project: Project, planned: PlannedHook, job: Job, result: HookResult): Promise<HookResult> {
    const { bases } = this;
    const { hook, findings = [] } = result;
    const started = clockMs();
    const unsure = (reason: string): HookResult => ({
      ...result,
      baseline: { unsure: reason },
      durationMs: result.durationMs + clockMs() - started,
    });
    if (typeof bases === 'string') return unsure(bases);
    if (hook.interactive || hook.stdin || hook.source.kind === 'plugin') return unsure('it cannot be run on a base');
    const doubt = doubtAbout(result);
    if (doubt) return unsure(doubt);
    try {
      const answer = await bases.findingsFor({
        project,
        planned,
        job,
        faulty: new Set(findings.map(({ file }) => file)),
      });
      return { ...this.judge(result, answer, bases.base.name), durationMs: result.durationMs + clockMs() - started };
    } catch (error) {
      this.signal.throwIfAborted();
      if (!(error instanceof PrekError) && !errorCode(error)) throw error;
      return unsure(`its run on ${bases.base.name} cannot be used: ${reasonOf(error)}. ${WHAT_IT_LACKS}`);
    }
  }

  close(): void {
    if (typeof this.bases !== 'string') this.bases.close();
  }

  private judge(result: HookResult, answer: Answer, base: string): HookResult {
    const { hook, coverage, modifiedFiles } = result;
    const { findings, mended } = compare(result.findings ?? [], answer.findings, answer.renames);
    const fresh = findings.filter(({ isNew }) => isNew);
    const fails = ({ severity }: Finding): boolean => severity === 'error' || !coverage?.onlyErrorsFail;
    // If it has failed with no error, its own settings have made warnings count.
    const isBlamed = findings.some(fails) ? fresh.some(fails) : fresh.length > 0;
    const unsure = isBlamed ? undefined : this.differenceFrom(answer, result, base);
    const baseline = {
      base,
      new: fresh.length,
      old: findings.length - fresh.length,
      mended,
      ...(unsure && { unsure }),
    };
    const isAllShown = unsure || baseline.old === 0 || this.options.verbose || hook.verbose;
    const output = isAllShown
      ? result.output
      : [...fresh.map(({ text }) => text), ...(coverage?.remarks ?? [])].join('\n');
    const excuse = { exitCode: 0, status: modifiedFiles.length > 0 ? 'failed' : 'passed' } as const;
    return { ...result, findings, baseline, output, ...(!isBlamed && !unsure && excuse) };
  }

  /** A sign that something other than its old findings has made it fail. */
  private differenceFrom(answer: Answer, { coverage }: HookResult, base: string): string | undefined {
    const gist = (line: string): string => line.replace(/\d+/g, '#');
    const usual = new Set(answer.remarks.map(gist));
    const remark = coverage?.remarks.find((line) => !usual.has(gist(line)));
    if (remark !== undefined) return strayLine(remark);
    const code = coverage?.exitCodes.find((one) => !answer.exitCodes.includes(one));
    return code === undefined ? undefined : `it exited with ${code}, and on ${base} with ${answer.exitCodes[0] ?? 0}`;
  }
}
