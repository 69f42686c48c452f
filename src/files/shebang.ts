import { closeSync, openSync, readSync } from 'node:fs';
import { fsPath } from '../support/bytes.ts';
import { isFile } from '../support/disk.ts';
import { splitWords } from '../syntax/shell-words.ts';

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

/** Empty if the file has none, or cannot be read, as an executable binary may not. */
export function shebangOf(path: string): string[] {
  return parseShebang(headOrNothing(path));
}

export function firstLineOf(path: string): string {
  return headOrNothing(path).toString('latin1').split('\n', 1)[0] ?? '';
}

export function headOrNothing(path: string): Buffer {
  try {
    return isFile(path) ? readHead(path) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

/** The command that a file's `#!` line names, without `/usr/bin/env`. Empty if there is none. */
export function parseShebang(head: Buffer): string[] {
  const [first = '', ...following] = head.toString('latin1').split('\n');
  const words = shebangWords(first);
  const command = words[0] === '/usr/bin/env' ? withoutSplitFlag(words.slice(1)) : words;
  if (command.join() !== 'nix-shell') return command;

  // nix-shell takes the real interpreter from `-i` on a later `#!` line.
  const end = following.findIndex((line) => !line.startsWith('#!'));
  const options = following.slice(0, end < 0 ? undefined : end).flatMap(shebangWords);
  const interpreter = options.includes('-i') ? options[options.lastIndexOf('-i') + 1] : undefined;
  return interpreter ? [interpreter] : command;
}

function withoutSplitFlag([first, ...rest]: string[]): string[] {
  const word = first?.replace(/^(-S|--split-string=?)/, '');
  return word ? [word, ...rest] : rest;
}

function shebangWords(line: string): string[] {
  if (!/^#![\t-\r -~]*$/.test(line)) return [];
  const command = line.slice(2).trim();
  // In a Windows path, a backslash escapes nothing.
  return splitWords(/^"?[a-z]:\\/i.test(command) ? command.replaceAll('\\', '/') : command) ?? command.split(/\s+/);
}
