import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';
import { PREK } from './sandbox.js';

/** Starts a line of sh on a pseudo-terminal, at which the test can type. `$PREK` is the command's file. */
export function atTerminal(box, script) {
  const env = { TERM: 'xterm', SHELL: '/bin/sh', PREK, SCRIPT: `stty cols 80; ${script}` };
  const running = box.sh('exec script -qec "$SCRIPT" /dev/null', { env });
  let raw = '';
  running.stdout.on('data', (chunk) => {
    raw += chunk;
  });
  const screen = () => stripVTControlCharacters(raw).replaceAll('\r', '');
  return {
    raw: () => raw,
    screen,
    type: (keys) => running.stdin.write(keys),
    shows: (text) => expect.poll(screen, { timeout: 30_000, interval: 10 }).toContain(text),
    exitCode: async () => (await running).exitCode,
  };
}
