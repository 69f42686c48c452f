import type { spawn } from 'node:child_process';
import { decodeBytes } from '../../support/bytes.ts';
import { pause } from '../../support/clock.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { ownName } from '../../support/owner.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from '../../support/process-tree.ts';
import type { Scratch } from '../../support/scratch.ts';
import { byteSafeCommand, spawner } from '../../support/spawn.ts';
import { trace } from '../../support/trace.ts';
import { type Capture, Pipes } from './capture.ts';
import { Deputy } from './deputy.ts';
import { describeFailure, withInterpreter } from './program.ts';
import { type Ending, type StartRequest, startProcess } from './start.ts';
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

const HOOKS_WORTH_A_DEPUTY = 30;
/** Sending more costs as much as the fork that it would spare. */
const MAX_WORDS_TO_SEND = 5000;
const SIGNAL_RACE_MS = 50;
const FORCE_COLOR = { FORCE_COLOR: '1', CLICOLOR_FORCE: '1' };

/** Starts hook processes, and ends all of them when the run is interrupted. */
export class Launcher {
  private readonly running = new Set<number>();
  private deputy: Deputy | undefined;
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
      this.ending = endProcessTrees([...this.running, ...(this.deputy?.pids ?? [])], this.mark);
    });
  }

  async run(argv: string[], cwd: string, hookEnv: NodeJS.ProcessEnv, limit?: TimeLimit): Promise<ProcessOutcome> {
    const start = await spawner();
    const capture = await this.openCapture();
    const lineage = withMark(hookEnv[LINEAGE_VARIABLE], this.mark);
    const env = { ...hookEnv, ...capture.env, [LINEAGE_VARIABLE]: limit ? withMark(lineage, limit.mark) : lineage };
    const { file, args, cwd: folder } = byteSafeCommand(withInterpreter(argv, cwd), cwd);
    trace(() => `running ${JSON.stringify(argv.slice(0, 20))} (${argv.length} words) in ${cwd}`);

    const request = { file, args, cwd: folder, env };
    const ending = this.signal.aborted || limit?.ending ? 'SIGTERM' : await this.launch(start, request, capture, limit);
    await limit?.ending;

    // Ctrl-C reaches the hook and us together, and its death may be noticed first.
    if (typeof ending === 'string' || ending === 130) await pause(SIGNAL_RACE_MS);
    const output = decodeBytes(await capture.finish());
    this.signal.throwIfAborted();
    if (limit?.ending) return { exitCode: 1, output };
    if (typeof ending === 'number') return { exitCode: ending, output };
    if (typeof ending === 'string') return { exitCode: 1, output: `${output}\nThe hook was killed by ${ending}.\n` };
    const failure = describeFailure(argv[0] ?? '', Object.assign(new Error(ending.message), ending));
    return { exitCode: 1, output: `${failure}\n`, refusal: ending.code ?? 'unknown' };
  }

  /** Says how many hooks are about to run. */
  expect(hooks: number): void {
    if (hooks >= HOOKS_WORTH_A_DEPUTY && !IS_WINDOWS && !this.signal.aborted)
      this.deputy ??= new Deputy({ [LINEAGE_VARIABLE]: withMark(process.env[LINEAGE_VARIABLE], this.mark) });
  }

  /** After an interruption, resolves only when no hook process is left. */
  async close(): Promise<void> {
    await this.ending;
    this.deputy?.dismiss();
    this.terminals?.close();
  }

  private async launch(
    start: typeof spawn,
    request: StartRequest,
    { fd, path }: Capture,
    limit?: TimeLimit,
  ): Promise<Ending> {
    if (this.deputy?.isReady && path && !limit && request.args.length <= MAX_WORDS_TO_SEND)
      return this.deputy.run(request, path);
    const { pid, ending } = startProcess(start, request, fd);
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
