import { type ChildProcess, spawn } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { decodeBytes } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode } from '../../support/errors.ts';
import { ownName } from '../../support/owner.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from '../../support/process-tree.ts';
import type { Scratch } from '../../support/scratch.ts';
import { byteSafeCommand } from '../../support/spawn.ts';
import { trace } from '../../support/trace.ts';
import { type Capture, Pipes } from './capture.ts';
import { describeFailure, withInterpreter } from './program.ts';
import { Terminals } from './terminals.ts';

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

const SIGNAL_RACE_MS = 50;
const FORCE_COLOR = { FORCE_COLOR: '1', CLICOLOR_FORCE: '1' };

/** Starts hook processes, and ends all of them when the run is interrupted. */
export class Launcher {
  private readonly running = new Set<ChildProcess>();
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
      this.ending = endProcessTrees(
        [...this.running].flatMap(({ pid }) => pid ?? []),
        this.mark,
      );
    });
  }

  async run(argv: string[], cwd: string, hookEnv: NodeJS.ProcessEnv): Promise<ProcessOutcome> {
    // cross-spawn supplies what Windows lacks: PATHEXT, shebangs and quoting for batch files.
    const start = IS_WINDOWS ? (await import('cross-spawn')).default : spawn;
    const capture = await this.openCapture();
    const env = { ...hookEnv, ...capture.env, [LINEAGE_VARIABLE]: withMark(hookEnv[LINEAGE_VARIABLE], this.mark) };
    const { file, args, cwd: folder } = byteSafeCommand(withInterpreter(argv, cwd), cwd);
    trace(() => `running ${JSON.stringify(argv.slice(0, 20))} (${argv.length} words) in ${cwd}`);

    let child: ChildProcess | undefined;
    const ending = await new Promise<number | string | Error>((settle) => {
      this.signal.throwIfAborted();
      child = start(file, args, { cwd: folder, env, stdio: ['ignore', capture.fd, capture.fd] });
      this.running.add(child);
      child.on('error', settle).on('exit', (code, signal) => settle(code ?? String(signal)));
    }).catch((error: Error) => error);
    if (child) this.running.delete(child);

    // Ctrl-C reaches the hook and us together, and its death may be noticed first.
    if (typeof ending === 'string' || ending === 130) await delay(SIGNAL_RACE_MS);
    const output = decodeBytes(await capture.finish());
    this.signal.throwIfAborted();
    if (typeof ending === 'number') return { exitCode: ending, output };
    if (typeof ending === 'string') return { exitCode: 1, output: `${output}\nThe hook was killed by ${ending}.\n` };
    return { exitCode: 1, output: `${describeFailure(argv[0] ?? '', ending)}\n`, refusal: errorCode(ending) };
  }

  /** After an interruption, resolves only when no hook process is left. */
  async close(): Promise<void> {
    await this.ending;
    this.terminals?.close();
  }

  private async openCapture(): Promise<Capture> {
    if (!this.terminals) return this.pipes.open();
    return (await this.terminals.open()) ?? { ...(await this.pipes.open()), env: FORCE_COLOR };
  }
}
