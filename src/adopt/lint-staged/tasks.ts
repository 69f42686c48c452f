// A lint-staged config, whatever its syntax, as a list of globs with their commands.
import { isTable, textOf } from '../../config/document.ts';

/** Code whose value only running it would tell. */
export class Computed {
  constructor(readonly text: string) {}
}

export class Command {
  constructor(
    readonly line: string,
    readonly takesFiles: boolean,
  ) {}
}

export interface Task {
  glob: string;
  commands: Command[];
}

/** Notes something that is not imported. */
export type Leave = (text: string, reason: string) => void;

export const NEEDS_RUNNING = 'only running this code would tell what it does; write a hook for it';
const REMOVED_OPTION = /^(linters|ignore|concurrent|chunkSize|globOptions|subTaskConcurrency|renderer|relative)$/;

export function tasksOf(config: unknown, leave: Leave): Task[] {
  if (config instanceof Computed) {
    leave(config.text, NEEDS_RUNNING);
    return [];
  }
  // A function in place of the table gets every file.
  const isFunction = Array.isArray(config) && config.every((item) => item instanceof Command);
  const table = isFunction ? { '*': config } : config;
  if (!isTable(table)) {
    leave(textOf(table) ?? 'the whole file', 'this is not a table of globs and commands');
    return [];
  }
  return Object.entries(table).flatMap(([glob, value]) => {
    if (glob === '$schema') return [];
    if (!REMOVED_OPTION.test(glob)) return { glob, commands: commandsOf(glob, value, leave) };
    leave(glob, 'lint-staged has not had this option since version 9; write hooks for what it holds');
    return [];
  });
}

function commandsOf(glob: string, value: unknown, leave: Leave): Command[] {
  if (Array.isArray(value)) return value.flatMap((item) => commandsOf(glob, item, leave));
  if (value instanceof Command) return [value];
  const line = textOf(value);
  if (line !== undefined) return [new Command(line, true)];
  if (value instanceof Computed) leave(`${glob}: ${value.text}`, NEEDS_RUNNING);
  else leave(glob, 'its value is not a command');
  return [];
}
