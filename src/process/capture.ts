// A hook's two output streams go to one descriptor, which keeps their order. It is a real pipe where possible:
// Node's own "pipes" are sockets, on which `echo > /dev/stderr` fails, and a plain file would be truncated by it.
import { execFile } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { within } from '../support/async.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import type { Scratch } from '../support/scratch.ts';

export interface Capture {
  fd: number;
  /** Variables that the hook needs for this kind of output. */
  env?: Record<string, string>;
  /** Call when the process has exited. It does not wait for a background child that still holds the descriptor. */
  finish(): Promise<Buffer>;
}

/** Gets output as it comes, in pieces that may end anywhere. */
export type OutputListener = (bytes: Buffer) => void;

/** Making them takes a process. */
const PIPES_AT_ONCE = 16;
/** Time for the last words of a helper, such as `> >(tee log)`, that outlives the hook for a moment. */
const STRAGGLER_MS = 100;
/** Shared: what is read into it is copied out at once. */
const READ_BUFFER = Buffer.allocUnsafeSlow(65_536);
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;

/** Keeps output up to a limit, so that a hook that never stops talking cannot exhaust the memory. */
export class OutputBuffer {
  private readonly chunks: Buffer[] = [];
  private size = 0;

  constructor(private readonly listener?: OutputListener) {}

  add(chunk: Uint8Array): void {
    const copy = Buffer.from(chunk);
    if (this.size < MAX_OUTPUT_BYTES) this.chunks.push(copy);
    this.size += chunk.length;
    this.listener?.(copy);
  }

  bytes(): Buffer {
    const kept = Buffer.concat(this.chunks);
    return kept.length === this.size
      ? kept
      : Buffer.concat([kept, Buffer.from(`\n(${this.size - kept.length} more bytes)`)]);
  }
}

export class Pipes {
  private readonly unused: string[] = [];
  private making: Promise<void> | undefined;
  private unavailable = IS_WINDOWS;

  constructor(private readonly scratch: Scratch) {}

  async open(listener?: OutputListener): Promise<Capture> {
    while (!this.unavailable) {
      const path = this.unused.pop();
      if (path) return pipeCapture(path, new OutputBuffer(listener), () => this.unused.push(path));
      this.making ??= this.makePipes();
      await this.making;
    }
    const path = this.scratch.path('output');
    return listener ? (await import('./follow.ts')).followed(fileCapture(path), path, listener) : fileCapture(path);
  }

  private async makePipes(): Promise<void> {
    const paths = Array.from({ length: PIPES_AT_ONCE }, () => this.scratch.path('pipe'));
    const error = await new Promise((resolve) => execFile('mkfifo', paths, resolve));
    if (error) this.unavailable = true;
    else this.unused.push(...paths);
    this.making = undefined;
  }
}

/** `release` is called once no process holds the pipe, so that a straggler's words never count as another hook's. */
function pipeCapture(path: string, output: OutputBuffer, release: () => void): Capture {
  const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const fd = openSync(path, constants.O_WRONLY);
  const take = (length: number): void => output.add(READ_BUFFER.subarray(0, length));
  const onread = { buffer: READ_BUFFER, callback: take };
  const reader = new Socket({ fd: readEnd, readable: true, writable: false, onread } as SocketConstructorOpts);
  const closed = new Promise((resolve) => reader.on('error', () => {}).on('close', resolve));
  reader.on('end', () => reader.once('close', release)).resume();
  return {
    fd,
    async finish() {
      closeSync(fd);
      await within(STRAGGLER_MS, closed);
      try {
        // A busy event loop may not have got round to the last of it.
        for (let turn = 0; turn < 32 && !reader.destroyed; turn++) take(readSync(readEnd, READ_BUFFER));
      } catch {
        // The pipe is empty, and someone still holds it.
      }
      reader.destroy();
      return output.bytes();
    },
  };
}

function fileCapture(path: string): Capture {
  // On Windows that flag gives a handle that can only append, which the programs of Git Bash fail to write to.
  const fd = openSync(path, IS_WINDOWS ? 'w' : 'a');
  return {
    fd,
    async finish() {
      closeSync(fd);
      return readFileSync(path);
    },
  };
}
