import type { Command } from './adapter.ts';

/**
 * For a tool that takes every name for a glob, and so would judge `i.py` in the place of `[id].py`. Brackets also
 * disarm a leading `-` or `@`, where a `./` would keep the config's patterns from matching.
 */
export function withLiteralFiles(command: Command): Command {
  const literal = (file: string): string => file.replace(/^\.\//, '').replace(/^[-@]|[[*?]/g, '[$&]');
  return { ...command, files: command.files.map(literal) };
}
