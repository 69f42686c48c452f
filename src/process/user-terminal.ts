// The terminal at which the user sits. It is opened by name, since git gives its hooks another standard input.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { IS_WINDOWS } from '../support/environment.ts';
import { attempt } from './table.ts';

const DEVICES = IS_WINDOWS ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty'];
const PLAIN_TEXT_AND_CURSOR = '\x1b[0m\x1b[?25h';

export interface UserTerminal {
  input: number;
  output: number;
  /** Leaves it as it was found, even if a program died with the echo off. */
  close(): void;
}

/** Undefined if the process has none. */
export function openUserTerminal(): UserTerminal | undefined {
  const [input, output] = DEVICES.map((device) => attempt(() => openSync(device, 'r+')));
  if (input === undefined || output === undefined) return undefined;
  const modes = ask(input, 'stty', '-g');
  return {
    input,
    output,
    close() {
      if (modes && ask(input, 'stty', '-g') !== modes && !isInBackground()) ask(input, 'stty', modes);
      if (modes && process.env.TERM !== 'dumb') attempt(() => writeSync(output, PLAIN_TEXT_AND_CURSOR));
      for (const fd of [input, output]) closeSync(fd);
    },
  };
}

/** Once Ctrl-C has ended git, the shell has the terminal again, and setting its modes could stop us. */
function isInBackground(): boolean {
  const groups = ask('ignore', 'ps', '-o', 'pgid=', '-o', 'tpgid=', '-p', String(process.pid));
  const [own, foreground] = groups?.split(/\s+/) ?? [];
  return own !== foreground;
}

function ask(input: number | 'ignore', program: string, ...args: string[]): string | undefined {
  if (IS_WINDOWS) return undefined;
  return attempt(() => execFileSync(program, args, { stdio: [input, 'pipe', 'ignore'], encoding: 'utf8' }).trim());
}
