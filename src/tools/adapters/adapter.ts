import { resolve } from 'node:path';
import { toPosix } from '../../support/paths.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { Argument } from '../flags.ts';
import { targetsAmong } from '../paths.ts';
import type { Tool } from '../tool.ts';

/** A command line, which is run in batches if it has many files. */
export interface Command {
  argv: string[];
  files: string[];
  /** Where it runs, if not in the hook's folder. `files` then start there. */
  directory?: string;
  /** Variables that it gets beside the hook's. */
  env?: NodeJS.ProcessEnv;
  /** Where in `argv` the flags go that ask for the tool's report. Another program's command has no such place. */
  flagsAt?: number;
  /** Its flags keep its exit code at 0, whatever it finds. */
  failsByFindings?: boolean;
}

export interface Request {
  tool: Tool;
  directory: string;
  /** The top of the work tree in which it runs. */
  root: string;
  /** The hook's `each`. */
  each: string[];
  /** Folders below `directory`, as `a/b/`, that `each` gives a run of their own. */
  nested: string[];
  /** Those of the hook's own that this form gets. */
  args: Argument[];
  /** Empty if the hook passes no names. */
  files: string[];
  isFixing: boolean;
  /** The run only checks, so not even the tool's config may make it write. */
  mustNotWrite: boolean;
  /** No finding may hide another, since they are compared with a base's. */
  listsAll: boolean;
  /** The variables with which the tool runs. */
  env: NodeJS.ProcessEnv;
  scratch: Scratch;
  /** The row's command, with whatever differs from it. `flags` come before the hook's `args`, which may override them. */
  command(changes?: Changes): Command;
}

interface Changes {
  form?: string[];
  flags?: string[];
  files?: string[];
  target?: string[];
  /** A folder above the hook's to start in. Files, the target and the paths in `args` are rewritten for it, but not `flags`. */
  from?: string | undefined;
}

/** Makes up for what a tool does differently when it is given names, or what no flag can say once and for all. */
export type Adapter = (request: Request) => Command[] | Promise<Command[]>;

/** Whether the hook gives one of these flags itself, in any spelling. Name each by its first one in the row's table. */
export function hasFlag({ args }: Request, ...flags: string[]): boolean {
  return args.some(({ name }) => flags.includes(name));
}

/** The values that the hook gives a flag of the row's table, in any spelling. */
export function flagValues({ args }: Request, flag: string): string[] {
  return args.flatMap(({ name, value }) => (name === flag ? (value ?? []) : []));
}

/** What the hook's `args` name to be judged, as absolute paths. An `@name` is a file of more arguments. */
export function namedTargets({ tool, args, directory }: Request): string[] {
  return targetsAmong(tool, args, directory).flatMap(({ words: [word = ''] }) =>
    word.startsWith('@') ? [] : resolve(directory, word),
  );
}

/** The command for those files that are left. With none, the tool must not run, or it would take the whole folder. */
export function commandsWithout(
  request: Request,
  isLeftOut: (file: string) => boolean,
  changes: Changes = {},
): Command[] {
  const { files = request.files } = changes;
  const left = files.filter((file) => !isLeftOut(toPosix(file)));
  return left.length > 0 || files.length === 0 ? [request.command({ ...changes, files: left })] : [];
}
