// Most tools colour their output only for a terminal. Node cannot open a pseudo-terminal, so util-linux's `script`
// holds one open and relays what is written to it. Hooks are still started by us, and only borrow its descriptor.
import { spawn } from 'node:child_process';
import { closeSync, constants, openSync, write } from 'node:fs';
import { within } from '../support/async.ts';
import type { Capture, OutputListener } from './capture.ts';
import { OutputBuffer } from './output.ts';

const RELAY_TIMEOUT_MS = 5000;
/** Written after a hook has exited: what the relay gives before it is that hook's output. */
const END_MARK = Buffer.from(`\0prek-end-${process.pid}\0`);
/** A pager would wait for keys that nobody can see it asking for. */
const NO_PAGER = { PAGER: 'cat', GIT_PAGER: 'cat' };

export class Terminals {
  private readonly all: Terminal[] = [];
  private readonly idle: Terminal[] = [];
  private unavailable = process.platform !== 'linux';

  constructor(private readonly columns: number) {}

  /** Undefined where no pseudo-terminal can be had. */
  async open(listener?: OutputListener): Promise<Capture | undefined> {
    const terminal = this.idle.pop() ?? (await this.create());
    if (!terminal) return undefined;
    terminal.listener = listener;
    return {
      fd: terminal.fd,
      env: NO_PAGER,
      finish: async () => {
        const { output, isSound } = await terminal.collect();
        if (isSound) this.idle.push(terminal);
        return output;
      },
    };
  }

  close(): void {
    for (const terminal of this.all) terminal.close();
  }

  private async create(): Promise<Terminal | undefined> {
    if (this.unavailable) return undefined;
    const terminal = new Terminal(this.columns);
    this.all.push(terminal);
    if (await terminal.connect()) return terminal;
    this.unavailable = true;
    return undefined;
  }
}

class Terminal {
  fd = -1;
  /** Of the hook that has it now. */
  listener: OutputListener | undefined;
  private readonly relay;
  private output = new OutputBuffer();
  /** What may be the start of the awaited mark. */
  private tail: Buffer = Buffer.alloc(0);
  private awaited: { mark: Buffer; arrived(found: boolean): void } | undefined;

  constructor(columns: number) {
    // `cat` ends when our end of the relay's input closes, so nothing outlives us, even after SIGKILL.
    const holder = `stty -opost -echo cols ${columns} rows 24; tty; exec cat >/dev/null`;
    this.relay = spawn('script', ['--quiet', '--command', holder, '/dev/null'], {
      env: { ...process.env, SHELL: '/bin/sh' },
      stdio: ['pipe', 'pipe', 'ignore'],
      detached: true,
    });
    this.relay.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    for (const event of ['error', 'close']) this.relay.on(event, () => this.awaited?.arrived(false));
  }

  async connect(): Promise<boolean> {
    const { output } = await this.readUntil(Buffer.from('\n'));
    const device = /^\/dev\/pts\/\d+$/.exec(output.bytes().toString())?.[0];
    try {
      if (device) this.fd = openSync(device, constants.O_RDWR | constants.O_NOCTTY);
    } catch {
      // The caller falls back to a pipe.
    }
    return this.fd >= 0;
  }

  collect(): Promise<{ output: OutputBuffer; isSound: boolean }> {
    const result = this.readUntil(END_MARK);
    write(this.fd, END_MARK, (error) => error && this.awaited?.arrived(false));
    return result;
  }

  close(): void {
    if (this.fd >= 0) closeSync(this.fd);
    this.relay.kill('SIGKILL');
  }

  private async readUntil(mark: Buffer): Promise<{ output: OutputBuffer; isSound: boolean }> {
    const found = await within(
      RELAY_TIMEOUT_MS,
      new Promise<boolean>((arrived) => {
        this.awaited = { mark, arrived };
      }),
    );
    if (!found) this.pass(this.tail);
    const { output } = this;
    this.awaited = undefined;
    this.listener = undefined;
    this.output = new OutputBuffer();
    this.tail = Buffer.alloc(0);
    return { output, isSound: found ?? false };
  }

  private receive(chunk: Buffer): void {
    const recent = Buffer.concat([this.tail, chunk]);
    const markAt = this.awaited ? recent.indexOf(this.awaited.mark) : -1;
    // Until the hook has exited, no mark is on its way.
    const end = markAt >= 0 ? markAt : Math.max(0, recent.length - (this.awaited ? END_MARK.length : 0));
    this.tail = recent.subarray(end);
    this.pass(recent.subarray(0, end));
    if (markAt >= 0) this.awaited?.arrived(true);
  }

  private pass(bytes: Buffer): void {
    this.output.add(bytes);
    this.listener?.(bytes);
  }
}
