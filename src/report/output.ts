import { fstatSync, writeSync } from 'node:fs';
import { pauseThread } from '../support/clock.ts';
import { errorCode } from '../support/errors.ts';

const FULL_PIPE_PAUSE_MS = 2;

/** Standard output or error. Writing to a pipe or a file by descriptor saves loading Node's streams. */
class Output {
  /** Called when nobody reads any more. */
  onClosed: (() => void) | undefined;
  private knownTerminal: NodeJS.WriteStream | null | undefined;

  constructor(private readonly fd: 1 | 2) {}

  /** The stream, if it is a terminal. */
  get terminal(): NodeJS.WriteStream | undefined {
    if (this.knownTerminal === undefined) {
      const stream = isDevice(this.fd) ? process[this.fd === 1 ? 'stdout' : 'stderr'] : undefined;
      this.knownTerminal = stream?.isTTY ? stream.on('error', () => this.onClosed?.()) : null;
    }
    return this.knownTerminal ?? undefined;
  }

  write(bytes: Buffer): void {
    if (this.terminal) this.terminal.write(bytes);
    for (let written = 0; !this.terminal && written < bytes.length; ) {
      try {
        written += writeSync(this.fd, bytes, written);
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') return void this.onClosed?.();
        pauseThread(FULL_PIPE_PAUSE_MS);
      }
    }
  }
}

/** On Windows, a handle may allow writing and nothing else. */
function isDevice(fd: number): boolean {
  try {
    return fstatSync(fd).isCharacterDevice();
  } catch {
    return false;
  }
}

export const STDOUT = new Output(1);
export const STDERR = new Output(2);
