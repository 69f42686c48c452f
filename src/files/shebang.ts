import { closeSync, openSync, readSync } from 'node:fs';
import { fsPath } from '../support/bytes.ts';
import { splitWords } from '../support/shell-words.ts';

export const HEAD_BYTES = 1024;

export function readHead(path: string): Buffer {
  const fd = openSync(fsPath(path), 'r');
  try {
    const head = Buffer.allocUnsafe(HEAD_BYTES);
    return head.subarray(0, readSync(fd, head));
  } finally {
    closeSync(fd);
  }
}

/** The command that a file's `#!` line names, without `/usr/bin/env`. Empty if there is none. */
export function parseShebang(head: Buffer): string[] {
  const [first = '', ...following] = head.toString('latin1').split('\n');
  const words = shebangWords(first);
  const command = words[0] === '/usr/bin/env' ? words.slice(words[1] === '-S' ? 2 : 1) : words;
  if (command.join() !== 'nix-shell') return command;

  // nix-shell takes the real interpreter from `-i` on a later `#!` line.
  const end = following.findIndex((line) => !line.startsWith('#!'));
  const options = following.slice(0, end < 0 ? undefined : end).flatMap(shebangWords);
  const interpreter = options.includes('-i') ? options[options.lastIndexOf('-i') + 1] : undefined;
  return interpreter ? [interpreter] : command;
}

function shebangWords(line: string): string[] {
  if (!/^#![\t-\r -~]*$/.test(line)) return [];
  const command = line.slice(2).trim();
  return splitWords(command) ?? command.split(/\s+/);
}
