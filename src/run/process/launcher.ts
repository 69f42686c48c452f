import { decodeBytes } from '../../support/bytes.ts';
import { pause } from '../../support/clock.ts';
import { ownName } from '../../support/owner.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from '../../support/process-tree.ts';
import type { Scratch } from '../../support/scratch.ts';
import { byteSafeCommand, spawner } from '../../support/spawn.ts';
import { trace } from '../../support/trace.ts';
import { type Capture, Pipes } from './capture.ts';
import { Deputy, suitsDeputy } from './deputy.ts';
import { describeFailure, withInterpreter } from './program.ts';
import { type Ending, type Started, type StartRequest, startProcess } from './start.ts';
import { Terminals } from './terminals.ts';
import type { TimeLimit } from './time-limit.ts';

export interface ProcessOutcome {
  exitCode: number;
  output: string;
  /** Set if the process never started: the system's error code. */
  refusal?: string;
}

export interface LauncherOptions {
  scratch: Scratch;
  signal: AbortSignal;
  /** The width of the terminal that hooks should believe they write to. Undefined for plain output. */
  colorColumns: number | undefined;
}

const HOOKS_WORTH_DEPUTIES = 30;
const SIGNAL_RACE_MS = 50;
const FORCE_COLOR = { FORCE_COLOR: '1', CLICOLOR_FORCE: '1' };

/** Starts hook processes, and ends all of them when the run is interrupted. */
export class Launcher {
  private readonly running = new Set<number>();
  private readonly deputies: Deputy[] = [];
  private readonly idleDeputies: Deputy[] = [];
  private usesDeputies = false;
  private readonly scratch: Scratch;
  private readonly mark = ownName();
  private readonly pipes: Pipes;
  private readonly terminals: Terminals | undefined;
  private readonly signal: AbortSignal;
  private ending: Promise<void> | undefined;

  constructor({ scratch, signal, colorColumns }: LauncherOptions) {
    this.scratch = scratch;
    this.pipes = new Pipes(scratch);
    this.terminals = colorColumns === undefined ? undefined : new Terminals(colorColumns);
    this.signal = signal;
    signal.addEventListener('abort', () => {
      for (const deputy of this.deputies) deputy.retire();
      this.ending = endProcessTrees([...this.running, ...this.deputies.flatMap(({ pid }) => pid ?? [])], this.mark);
    });
  }

  async run(argv: string[], cwd: string, hookEnv: NodeJS.ProcessEnv, limit?: TimeLimit): Promise<ProcessOutcome> {
    const lineage = withMark(hookEnv[LINEAGE_VARIABLE], this.mark);
    const env = { ...hookEnv, [LINEAGE_VARIABLE]: limit ? withMark(lineage, limit.mark) : lineage };
    const command = byteSafeCommand(withInterpreter(argv, cwd), cwd);
    trace(() => `running ${JSON.stringify(argv.slice(0, 20))} (${argv.length} words) in ${cwd}`);
    const { ending, output } = await this.capturing({ ...command, env }, limit, this.usesDeputies && !limit);
    this.signal.throwIfAborted();
    if (limit?.ending) return { exitCode: 1, output };
    if (typeof ending === 'number') return { exitCode: ending, output };
    if (typeof ending === 'string') return { exitCode: 1, output: `${output}\nThe hook was killed by ${ending}.\n` };
    const failure = describeFailure(argv[0] ?? '', Object.assign(new Error(ending.message), ending));
    return { exitCode: 1, output: `${failure}\n`, refusal: ending.code ?? 'unknown' };
  }

  /** Says how many hooks are about to run. */
  expect(hooks: number): void {
    this.usesDeputies = hooks >= HOOKS_WORTH_DEPUTIES && process.platform === 'linux';
  }

  /** After an interruption, resolves only when no hook process is left. */
  async close(): Promise<void> {
    await this.ending;
    for (const deputy of this.deputies) deputy.dismiss();
    this.pipes.close();
    this.terminals?.close();
  }

  private async capturing(
    plain: StartRequest,
    limit: TimeLimit | undefined,
    mayDelegate: boolean,
  ): Promise<{ ending: Ending; output: string }> {
    const start = await spawner();
    const capture = await this.openCapture();
    const request = capture.env ? { ...plain, env: { ...plain.env, ...capture.env } } : plain;
    const isOver = this.signal.aborted || limit?.ending !== undefined;
    const deputy = mayDelegate && !isOver && capture.path ? this.deputyFor(request) : undefined;
    const delegated = deputy?.run(request, capture.path ?? '');
    const ending = isOver
      ? 'SIGTERM'
      : await (delegated ?? this.watch(startProcess(start, request, capture.fd), limit));
    if (deputy?.pid) this.idleDeputies.push(deputy);
    await limit?.ending;

    // Ctrl-C reaches the hook and us together, and its death may be noticed first.
    if (typeof ending === 'string' || ending === 130) await pause(SIGNAL_RACE_MS);
    const output = decodeBytes(await capture.finish());
    // Only a start of our own gives the system's reason.
    return deputy?.wasRefused(ending, output) ? this.capturing(plain, limit, false) : { ending, output };
  }

  private deputyFor(request: StartRequest): Deputy | undefined {
    if (!suitsDeputy(request)) return undefined;
    if (this.idleDeputies.length > 0) return this.idleDeputies.pop();
    try {
      this.deputies.push(new Deputy(request.env, this.scratch.path('order')));
      return this.deputies.at(-1);
    } catch {
      return undefined;
    }
  }

  private watch({ pid, ending }: Started, limit: TimeLimit | undefined): Promise<Ending> {
    if (pid === undefined) return ending;
    this.running.add(pid);
    limit?.running.add(pid);
    return ending.finally(() => {
      this.running.delete(pid);
      limit?.running.delete(pid);
    });
  }

  private async openCapture(): Promise<Capture> {
    if (!this.terminals) return this.pipes.open();
    return (await this.terminals.open()) ?? { ...(await this.pipes.open()), env: FORCE_COLOR };
  }
}
