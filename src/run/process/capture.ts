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
  private readonly idle: string[] = [];
  private order: Promise<void> | undefined;
  private unavailable = IS_WINDOWS;

  constructor(private readonly scratch: Scratch) {}

  async open(): Promise<Capture> {
    while (!this.unavailable) {
      const path = this.idle.pop();
      if (path) return pipeCapture(path, () => this.idle.push(path));
      this.order ??= this.makePipes();
      await this.order;
    }
    return fileCapture(this.scratch.path('output'));
  }

  private async makePipes(): Promise<void> {
    const paths = Array.from({ length: PIPES_PER_ORDER }, () => this.scratch.path('pipe'));
    const error = await new Promise((resolve) => execFile('mkfifo', paths, resolve));
    if (error) this.unavailable = true;
    else this.idle.push(...paths);
    this.order = undefined;
  }
}

function pipeCapture(path: string, reuse: () => void): Capture {
  const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const fd = openSync(path, constants.O_WRONLY);
  const output = new OutputBuffer();
  const buffer = READ_BUFFER;
  const onread = { buffer, callback: (length: number) => output.add(buffer.subarray(0, length)) };
  const reader = new Socket({ fd: readEnd, readable: true, writable: false, onread } as SocketConstructorOpts);
  const closed = new Promise((resolve) => reader.on('error', () => {}).on('close', resolve));
  reader.resume();

  /** Returns whether every writer has gone. */
  const drain = (): boolean => {
    if (reader.destroyed) return true;
    try {
      for (let turn = 0; turn < 32; turn++) {
        const length = readSync(readEnd, buffer);
        if (length === 0) return true;
        output.add(buffer.subarray(0, length));
      }
    } catch {
      // The pipe is empty, and someone still holds it.
    }
    return false;
  };

  return {
    fd,
    path,
    async finish() {
      closeSync(fd);
      if (!drain()) await within(STRAGGLER_MS, closed);
      const isFree = drain();
      reader.destroy();
      if (isFree) reuse();
      return output.bytes();
    },
  };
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
