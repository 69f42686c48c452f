// A hook's two output streams go to one descriptor, which keeps their order. It is a real pipe where possible:
// Node's own "pipes" are sockets, on which `echo > /dev/stderr` fails, and a plain file would be truncated by it.
import { execFile } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { within } from '../../support/async.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import type { Scratch } from '../../support/scratch.ts';

export interface Capture {
  fd: number;
  /** Where another process can open the same thing. */
  path?: string;
  /** Variables that the hook needs for this kind of output. */
  env?: Record<string, string>;
  /** Call when the process has exited. It does not wait for a background child that still holds the descriptor. */
  finish(): Promise<Buffer>;
}

const PIPES_PER_ORDER = 8;
/** Time for the last words of a helper, such as `> >(tee log)`, that outlives the hook for a moment. */
const STRAGGLER_MS = 100;
/** Shared: what is read into it is copied out at once. */
const READ_BUFFER = Buffer.allocUnsafeSlow(65_536);
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;

/** Keeps output up to a limit, so that a hook that never stops talking cannot exhaust the memory. */
export class OutputBuffer {
  private readonly chunks: Buffer[] = [];
  private size = 0;

  add(chunk: Uint8Array): void {
    if (this.size < MAX_OUTPUT_BYTES) this.chunks.push(Buffer.from(chunk));
    this.size += chunk.length;
  }

  bytes(): Buffer {
    const kept = Buffer.concat(this.chunks);
    return kept.length === this.size
      ? kept
      : Buffer.concat([kept, Buffer.from(`\n(${this.size - kept.length} more bytes)`)]);
  }
}

export class Pipes {
  private readonly unopened: string[] = [];
  private readonly idle: Pipe[] = [];
  private order: Promise<void> | undefined;
  private unavailable = IS_WINDOWS;

  constructor(private readonly scratch: Scratch) {}

  async open(): Promise<Capture> {
    while (!this.unavailable) {
      const pipe = this.idle.pop() ?? this.openAnother();
      if (pipe) return { fd: pipe.writeEnd, path: pipe.path, finish: () => pipe.finish(() => this.idle.push(pipe)) };
      this.order ??= this.makePipes();
      await this.order;
    }
    return fileCapture(this.scratch.path('output'));
  }

  close(): void {
    for (const pipe of this.idle.splice(0)) pipe.close();
  }

  private openAnother(): Pipe | undefined {
    const path = this.unopened.pop();
    return path === undefined ? undefined : new Pipe(path);
  }

  private async makePipes(): Promise<void> {
    const paths = Array.from({ length: PIPES_PER_ORDER }, () => this.scratch.path('pipe'));
    const error = await new Promise((resolve) => execFile('mkfifo', paths, resolve));
    if (error) this.unavailable = true;
    else this.unopened.push(...paths);
    this.order = undefined;
  }
}

/** A named pipe that serves one process after another. */
class Pipe {
  writeEnd: number;
  private readonly readEnd: number;
  private readonly reader: Socket;
  private readonly closed: Promise<unknown>;
  private output = new OutputBuffer();

  constructor(readonly path: string) {
    this.readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.writeEnd = openSync(path, constants.O_WRONLY);
    const onread = { buffer: READ_BUFFER, callback: (length: number) => this.take(length) };
    this.reader = new Socket({ fd: this.readEnd, readable: true, writable: false, onread } as SocketConstructorOpts);
    this.closed = new Promise((resolve) => this.reader.on('error', () => {}).on('close', resolve));
    this.reader.resume();
  }

  /** `reuse` is called if nobody else still holds the pipe. */
  async finish(reuse: () => void): Promise<Buffer> {
    const { output } = this;
    closeSync(this.writeEnd);
    const isFree = this.drain();
    if (isFree && this.reopen()) reuse();
    else {
      if (!isFree) await within(STRAGGLER_MS, this.closed);
      this.drain();
      this.reader.destroy();
    }
    return output.bytes();
  }

  close(): void {
    this.reader.destroy();
    closeSync(this.writeEnd);
  }

  /** It must happen before the reader has seen the end. */
  private reopen(): boolean {
    try {
      if (this.reader.destroyed) return false;
      this.writeEnd = openSync(this.path, constants.O_WRONLY);
      this.output = new OutputBuffer();
      return true;
    } catch {
      return false;
    }
  }

  /** Returns whether every writer has gone. */
  private drain(): boolean {
    if (this.reader.destroyed) return true;
    try {
      for (let turn = 0; turn < 32; turn++) {
        const length = readSync(this.readEnd, READ_BUFFER);
        if (length === 0) return true;
        this.take(length);
      }
    } catch {
      // The pipe is empty, and someone still holds it.
    }
    return false;
  }

  private take(length: number): void {
    this.output.add(READ_BUFFER.subarray(0, length));
  }
}

function fileCapture(path: string): Capture {
  const fd = openSync(path, 'a');
  return {
    fd,
    async finish() {
      closeSync(fd);
      return readFileSync(path);
    },
  };
}
