// A hook's two output streams go to one descriptor, which keeps their order. It is a real pipe where possible:
// Node's own "pipes" are sockets, on which `echo > /dev/stderr` fails, and a plain file would be truncated by it.
import { execFile } from 'node:child_process';
import { closeSync, constants, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { within } from '../support/async.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import type { Scratch } from '../support/scratch.ts';
import { OutputBuffer } from './output.ts';

export interface Capture {
  fd: number;
  /** Variables that the hook needs for this kind of output. */
  env?: Record<string, string>;
  /** Call when the process has exited. It does not wait for a background child that still holds the descriptor. */
  finish(): Promise<OutputBuffer>;
}

/** Gets output as it comes, in pieces that may end anywhere. */
export type OutputListener = (bytes: Buffer) => void;

/** Making them takes a process. */
const PIPES_AT_ONCE = 16;
/** Time for the last words of a helper, such as `> >(tee log)`, that outlives the hook for a moment. */
const STRAGGLER_MS = 100;
/** Shared: what is read into it is copied out at once. */
const READ_BUFFER = Buffer.allocUnsafeSlow(65_536);
const POLL_MS = 50;
/** A process may write to a file faster than it is read, and signals must still be answered. */
const BYTES_PER_POLL = 2 ** 20;

export class Pipes {
  private readonly unused: string[] = [];
  private making: Promise<void> | undefined;
  private unavailable = IS_WINDOWS;

  constructor(private readonly scratch: Scratch) {}

  async open(listener?: OutputListener): Promise<Capture> {
    while (!this.unavailable) {
      const path = this.unused.pop();
      if (path) return pipeCapture(path, listener, () => this.unused.push(path));
      this.making ??= this.makePipes();
      await this.making;
    }
    return fileCapture(this.scratch.path('output'), listener);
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
function pipeCapture(path: string, listener: OutputListener | undefined, release: () => void): Capture {
  const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const fd = openSync(path, constants.O_WRONLY);
  const output = new OutputBuffer();
  const take = (length: number): void => pass(length, output, listener);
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
      return output;
    },
  };
}

/** Where there are no pipes, output goes to a file. For a listener it is read as it grows. */
function fileCapture(path: string, listener: OutputListener | undefined): Capture {
  // On Windows that flag gives a handle that can only append, which the programs of Git Bash fail to write to.
  const fd = openSync(path, IS_WINDOWS ? 'w' : 'a');
  const reader = openSync(path, 'r');
  const output = new OutputBuffer();
  let position = 0;
  const readTo = (end: number): void => {
    for (let length = 1; length > 0 && position < end; position += length) {
      length = readSync(reader, READ_BUFFER, 0, READ_BUFFER.length, position);
      pass(length, output, listener);
    }
  };
  const timer = listener && setInterval(() => readTo(position + BYTES_PER_POLL), POLL_MS);
  return {
    fd,
    async finish() {
      clearInterval(timer);
      closeSync(fd);
      readTo(fstatSync(reader).size);
      closeSync(reader);
      try {
        unlinkSync(path);
      } catch {
        // A background child holds it, and it goes with the scratch folder.
      }
      return output;
    },
  };
}

function pass(length: number, output: OutputBuffer, listener: OutputListener | undefined): void {
  const bytes = READ_BUFFER.subarray(0, length);
  output.add(bytes);
  listener?.(Buffer.from(bytes));
}
