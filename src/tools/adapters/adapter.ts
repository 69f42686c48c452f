import type { Scratch } from '../../support/scratch.ts';
import type { Tool } from '../tool.ts';

/** A command line, which is run in batches if it has many files. */
export interface Command {
  argv: string[];
  files: string[];
  /** Where it runs, if not in the hook's folder. `files` then start there. */
  directory?: string;
}

export interface Request {
  tool: Tool;
  directory: string;
  /** The top of the work tree in which it runs. */
  root: string;
  /** Folders below `directory`, as `a/b/`, that `each` gives a run of their own. */
  nested: string[];
  /** The hook's own. */
  args: string[];
  /** Empty if the hook passes no names. */
  files: string[];
  isFixing: boolean;
  /** The variables with which the tool runs. */
  env: NodeJS.ProcessEnv;
  scratch: Scratch;
  /** The row's command, with whatever differs from it. `flags` come before the hook's `args`, which may override them. */
  command(changes?: { form?: string[]; flags?: string[]; files?: string[]; target?: string[] }): Command;
}

/** Makes up for what a tool does differently when it is given names, or what no flag can say once and for all. */
export type Adapter = (request: Request) => Command[] | Promise<Command[]>;

/** Whether the hook gives one of these flags itself, with a value or without. */
export function hasFlag({ args }: Request, ...flags: string[]): boolean {
  return args.some((word) => flags.includes(word.replace(/=.*/s, '')));
}
