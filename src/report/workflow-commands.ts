// GitHub's runner reads both output streams. It obeys `::name …::` at the start of a line, after any white space, and
// `##[name]` anywhere.

const COMMAND_START = /(?<![^\r\n])((?:[^\S\r\n]|\x85)*):(?=:[a-z][\w-]*(?: [^\r\n]*)?::)/gi;

/** Keeps whole lines from being taken for commands. */
export function inert(text: string): string {
  return text.replace(COMMAND_START, '$1: ').replaceAll('##[', '## [');
}

/**
 * The same for a piece of JSON or XML, where `escaped` can write a character so that no reader sees a difference. The
 * piece may start and end anywhere.
 */
export function inertData(text: string, escaped: (char: string) => string): string {
  return text
    .replace(/(?<=##)\[|#$/g, escaped)
    .replace(/(?<![^\n])((?:[^\S\n]|\x85)*):(?=:|$)/g, (_, margin: string) => margin + escaped(':'));
}
