// A command as the user can paste it.
import { encodeText } from '../support/bytes.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { wrapped } from './width.ts';

/** Control characters, and bytes that are not UTF-8, do not survive a terminal and a clipboard. */
const UNPRINTABLE = /[\p{Cc}\p{Surrogate}]/u;
const INDENT = '  ';
const CONTINUED = ' \\';

/** The shells of Windows agree on no way to continue a line. */
export function commandLines(words: string[], columns: number): string[] {
  const lines = wrapped(words.map(quoted), IS_WINDOWS ? Infinity : columns - INDENT.length - CONTINUED.length);
  return lines.map((line, i) => (i > 0 ? INDENT : '') + line + (i < lines.length - 1 ? CONTINUED : ''));
}

function quoted(word: string): string {
  if (UNPRINTABLE.test(word)) {
    const escaped = [...word].map((char) => (char === '\\' || UNPRINTABLE.test(char) ? inOctal(char) : char));
    return `"$(printf %b ${quoteWord(escaped.join(''))})"`;
  }
  const posix = quoteWord(word);
  // Double quotes mean the same to cmd.exe, PowerShell and Git Bash, as long as nothing in them expands.
  return IS_WINDOWS && posix !== word && !/["$`%!]/.test(word) ? `"${word}"` : posix;
}

function inOctal(char: string): string {
  return [...encodeText(char)].map((byte) => `\\0${byte.toString(8).padStart(3, '0')}`).join('');
}
