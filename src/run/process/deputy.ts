// On Linux, Node starts a process by forking, which stops the main thread for longer the more memory it holds. A run
// with many hooks leaves that to standing shells, which are small and fork fast. Each runs one process at once.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { quoteWord } from '../../support/shell-words.ts';
import { trace } from '../../support/trace.ts';
import type { Ending, StartRequest } from './start.ts';

/** A trap waits for the running hook, which thereby stays in our tree of processes however long it resists. */
const SET_UP = 'exec 2>&1; trap exit HUP INT QUIT TERM\n';
/** Variables that some shell would drop, change or obey. */
const SHELLS_OWN =
  /\W|^(?:|\d.*|BASH.*|SHELLOPTS|IFS|PS\d|OPT(?:ARG|ERR|IND)|E?UID|PPID|GROUPS|S?RANDOM|SECONDS|LINENO|TMOUT)$/;
/** A shell takes longer to read more than Node takes to fork. */
const MAX_WORDS = 2000;
const SIGNALS = Object.entries(constants.signals);

/** Whether a shell is sure to start this process just as Node would, and sooner. */
export function suitsDeputy({ file, args, cwd, env }: StartRequest): boolean {
  return (
    args.length <= MAX_WORDS &&
    cwd !== undefined &&
    env.PATH !== undefined &&
    /^[^-]/.test(file) &&
    !Object.keys(env).some((name) => SHELLS_OWN.test(name)) &&
    !`${file}${Object.values(env)}${args}`.includes('\0')
  );
}

export class Deputy {
  private readonly shell: ChildProcessByStdio<Writable, Readable, null>;
  private readonly orderFd: number;
  private said = '';
  private settle: ((ending: Ending) => void) | undefined;

  /** Orders go through `orderFile`, because a shell may read its input one byte at a time. */
  constructor(
    private readonly env: NodeJS.ProcessEnv,
    private readonly orderFile: string,
  ) {
    trace(() => 'starting a deputy to launch hooks');
    this.orderFd = openSync(orderFile, 'wx', 0o600);
    // Some shells start a complaint with their own name, others with the file's.
    const argv0 = `${orderFile}/sh`;
    this.shell = spawn('/bin/sh', ['-s', 'prek-deputy'], { argv0, env, stdio: ['pipe', 'pipe', 'ignore'] });
    this.shell.stdin?.on('error', () => {}).write(SET_UP);
    this.shell.stdout?.on('data', (text: Buffer) => this.hear(text.toString('latin1')));
    // Nobody can then learn how the hook ends, so it fails.
    this.shell.on('error', () => {}).on('exit', (_, signal) => this.report(signal ?? 'SIGKILL'));
  }

  /** Undefined unless it is alive. */
  get pid(): number | undefined {
    return this.shell.exitCode === null && this.shell.signalCode === null ? this.shell.pid : undefined;
  }

  /** `output` is the pipe or terminal that takes both streams. Undefined if the order cannot be given. */
  run(request: StartRequest, output: string): Promise<Ending> | undefined {
    if (this.pid === undefined || !this.writeOrder(Buffer.from(this.orderFor(request, output)))) return undefined;
    return new Promise((settle) => {
      this.settle = settle;
      this.shell.stdin.write(`(. ${quoteWord(this.orderFile)}); echo "=$?"\n`);
    });
  }

  /** Whether this is the shell's own complaint, and the process never started. */
  wasRefused(ending: Ending, output: string): boolean {
    return (ending === 126 || ending === 127) && output.startsWith(this.orderFile);
  }

  /** It ends once its hook has. An idle shell may not act on a signal. */
  retire(): void {
    this.shell.stdin?.end();
  }

  dismiss(): void {
    this.shell.kill('SIGKILL');
    closeSync(this.orderFd);
  }

  private orderFor({ file, args, cwd = '', env }: StartRequest, output: string): string {
    // Only what differs is written to the disk. `cd` changes the first two.
    const changes = [...new Set(['PWD', 'OLDPWD', ...Object.keys({ ...this.env, ...env })])]
      .filter((name, i) => i < 2 || env[name] !== this.env[name])
      .map((name) => (env[name] === undefined ? `unset ${name}` : `export ${name}=${quoteWord(env[name])}`));
    return `exec </dev/null >${quoteWord(output)} 2>&1
cd -P ${quoteWord(cwd)} || exit 127
{ ${changes.join('; ')}; } 2>/dev/null
exec ${quoteWord(file)} ${args.map(quoteWord).join(' ')}
`;
  }

  private writeOrder(order: Buffer): boolean {
    try {
      ftruncateSync(this.orderFd, order.length);
      return writeSync(this.orderFd, order, 0, order.length, 0) === order.length;
    } catch {
      return false;
    }
  }

  private hear(text: string): void {
    this.said += text;
    const [, remark, digits] = /^(.*\n)?=(\d+)\n$/s.exec(this.said) ?? [];
    if (digits === undefined) return;
    this.said = '';
    // A shell remarks on a death by signal, which tells that from an exit with the same status.
    const signal = remark && SIGNALS.find(([, number]) => number === Number(digits) - 128)?.[0];
    this.report(signal || Number(digits));
  }

  private report(ending: Ending): void {
    this.settle?.(ending);
    this.settle = undefined;
  }
}
