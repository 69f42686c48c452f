// POSIX word splitting, as prek does it. The shlex package differs: it reads `$'...'`, and knows neither comments nor
// continued lines, so it would run other commands than prek does.
const WORD_OR_GAP = /(?:[ \t\r\n]|\\\n)+|#.*|((?:[^ \t\r\n'"\\]|\\[\s\S]|'[^']*'|"(?:[^"\\]|\\[\s\S])*")+)/gy;
const QUOTING = /\\([\s\S])|'([^']*)'|"((?:[^"\\]|\\[\s\S])*)"/g;

/** Undefined if a quote is left open or the text ends in a backslash. */
export function splitWords(command: string): string[] | undefined {
  const matches = [...command.matchAll(WORD_OR_GAP)];
  if (matches.reduce((length, [text]) => length + text.length, 0) < command.length) return undefined;
  return matches.flatMap(([, word]) => (word === undefined ? [] : [word.replace(QUOTING, unquote)]));
}

function unquote(_: string, escaped?: string, single?: string, double?: string): string {
  if (escaped !== undefined) return escaped === '\n' ? '' : escaped;
  return single ?? double?.replace(/\\(?:([$`"\\])|\n)/g, '$1') ?? '';
}

export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}
