import { decodeBytes } from '../support/bytes.ts';
import { pause } from '../support/clock.ts';
import { withOneSpelling } from '../support/environment.ts';
import type { Scratch } from '../support/scratch.ts';
import { trace } from '../support/trace.ts';
import { type Capture, type OutputListener, Pipes } from './capture.ts';
import { OutputBudget, OutputBuffer, type Share } from './output.ts';
import { ownName } from './owner.ts';
import { describeFailure, NOT_FOUND, resolveCommand } from './program.ts';
import { byteSafeCommand, spawner } from './spawn.ts';
import { type Ending, type Started, type StartRequest, startProcess } from './start.ts';
import { Terminals } from './terminals.ts';
import type { TimeLimit } from './time-limit.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from './tree.ts';

export interface ProcessOutcome {
  exitCode: number;
  output: string;
  /** Set if the process never started: the system's error code. */
  refusal?: string;
  /** Set if a signal ended it. */
  signal?: string;
}

export interface LauncherOptions {
  scratch: Scratch;
  signal: AbortSignal;
  /** The width of the terminal that hooks should believe they write to. Undefined for plain output. */
  colorColumns: number | undefined;
}

/** By default, input is empty and output is only captured. */
export interface Streams {
  input?: number;
  /** A descriptor to write to, instead of being captured. */
  output?: number;
  /** The same for standard output alone. */
  stdout?: number | undefined;
  /** Gets all of the output, even what is not kept. */
  onOutput?: OutputListener;
  /** Of `budget`, if the process is one of several of a hook. */
  share?: Share;
}

const SIGNAL_RACE_MS = 50;
const FORCE_COLOR = { FORCE_COLOR: '1', CLICOLOR_FORCE: '1' };

/** Starts hook processes, and ends all of them when the run is interrupted. */
export class Launcher {
  readonly budget = new OutputBudget();
  private readonly running = new Set<number>();
  private readonly mark = ownName();
  private readonly pipes: Pipes;
  private readonly terminals: Terminals | undefined;
  private readonly signal: AbortSignal;
  private ending: Promise<void> | undefined;

  constructor({ scratch, signal, colorColumns }: LauncherOptions) {
    this.pipes = new Pipes(scratch);
    this.terminals = colorColumns === undefined ? undefined : new Terminals(colorColumns);
    this.signal = signal;
    signal.addEventListener('abort', () => {
      this.ending = endProcessTrees([...this.running], this.mark);
    });
  }

  async run(
    argv: string[],
    cwd: string,
    hookEnv: NodeJS.ProcessEnv,
    limit?: TimeLimit,
    streams: Streams = {},
  ): Promise<ProcessOutcome> {
    const lineage = withMark(hookEnv[LINEAGE_VARIABLE], this.mark);
    const env = { ...hookEnv, [LINEAGE_VARIABLE]: limit ? withMark(lineage, limit.mark) : lineage };
    const command = resolveCommand(argv, cwd, env);
    trace(() => `running ${JSON.stringify(argv.slice(0, 20))} (${argv.length} words) in ${cwd}`);
    const { ending, output } = command
      ? await this.capturing({ ...byteSafeCommand(command, cwd), env: withOneSpelling(env) }, limit, streams)
      : { ending: NOT_FOUND, output: '' };
    this.signal.throwIfAborted();
    if (limit?.ending) return { exitCode: 1, output };
    if (typeof ending === 'number') return { exitCode: ending, output };
    if (typeof ending === 'string') {
      const remark = `\nThe hook was killed by ${ending}.\n`;
      streams.onOutput?.(Buffer.from(remark));
      return { exitCode: 1, output: output + remark, signal: ending };
    }
    const failure = describeFailure(argv[0] ?? '', ending);
    return { exitCode: 1, output: `${failure}\n`, refusal: ending.code ?? 'unknown' };
  }

  /** After an interruption, resolves only when no hook process is left. */
  async close(): Promise<void> {
    await this.ending;
    this.terminals?.close();
  }

  private async capturing(
    plain: StartRequest,
    limit: TimeLimit | undefined,
    streams: Streams,
  ): Promise<{ ending: Ending; output: string }> {
    const start = await spawner();
    const capture = await this.openCapture(streams);
    const request = capture.env ? { ...plain, env: { ...plain.env, ...capture.env } } : plain;
    const isOver = this.signal.aborted || limit?.ending !== undefined;
    const ending = isOver ? 'SIGTERM' : await this.watch(startProcess(start, request, capture.fd, streams), limit);
    await limit?.ending;

    // Ctrl-C reaches the hook and us together, and its death may be noticed first.
    if (typeof ending === 'string' || ending === 130) await pause(SIGNAL_RACE_MS);
    const { share = this.budget.share() } = streams;
    return { ending, output: decodeBytes(share(await capture.finish(), ending !== 0)) };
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

  private async openCapture({ output, onOutput }: Streams): Promise<Capture> {
    if (output !== undefined) return { fd: output, finish: async () => new OutputBuffer() };
    if (!this.terminals) return this.pipes.open(onOutput);
    return (await this.terminals.open(onOutput)) ?? { ...(await this.pipes.open(onOutput)), env: FORCE_COLOR };
  }
}
