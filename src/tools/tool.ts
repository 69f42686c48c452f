import { HookArguments } from './arguments.ts';
import type { FlagTable } from './flags.ts';

/** A program that `repo: tools` knows by its id. Its command is `program`, `fix` or `check`, the hook's `args`, `lastArgs` and the files. */
export interface Tool {
  id: string;
  /** Other ids for the same row. */
  aliases?: string[];
  name: string;
  description: string;
  program: string;
  /** The programs that it starts if it finds them. */
  alsoRuns?: string[];
  /** The files that it takes. A hook's own key replaces the one of the same name. */
  takes: { files?: string; types?: string[]; types_or?: string[]; exclude_types?: string[]; exclude?: string };
  /** Arguments with which it rewrites files. A checker has none. */
  fix?: string[];
  /** Arguments with which it changes nothing. */
  check: string[];
  /** What it prints with `check` if `fix` would change a file, although it exits with 0. */
  checkFailsByOutput?: RegExp;
  /** What it prints with `check` for a warning that `fix` may mend. That passes, but a run that fixes still has work to do. */
  fixableWarning?: RegExp;
  /** What must follow the hook's own `args`, such as a flag whose value is the file. By default `--`, if files follow `args`. */
  lastArgs?: string[];
  /** The flags that `args` cannot simply add to both forms. */
  flags?: FlagTable;
  /** What the checking form gets in the place of a fixing flag of `args`, if anything. */
  checkingTwins?: Record<string, string>;
  /** What stands for the whole project if it gets no file names, and the hook's `args` name none. */
  wholeProject?: string[];
  /** The function of `adapters/` that makes its commands, where these depend on the project's configs. */
  adapter?: keyof typeof import('./adapters/index.ts');
  scope: 'files' | 'project';
  /** It takes tsc's flags, and is run by `src/tsc/`. */
  isTypeScript?: true;
  /** Set only if one file and the configs above it decide its verdict. Any other tool's pass rests on the whole tree. */
  judgesFileAlone?: true;
  /** Text in its configs, its `args` or the names of the installed packages with which that is no longer so. */
  readsOthersIf?: RegExp;
  /** It loads no installed package, so a copy of the sources is all that it needs. */
  needsNoPackages?: true;
  /** One process at a time, since it uses every core by itself or shares state on the disk. */
  serial: boolean;
  /** By default, `FILE_STAGES`. */
  stages?: ToolStage[];
  /** Its config and ignore files, relative to any folder that it looks in. `*` stands for any part of a name. */
  configs: string[];
  /** Those that lie elsewhere. */
  userConfigs?: string[];
  /** Where it comes from, and its name there. */
  ecosystem: 'npm' | 'pypi' | 'rustup' | 'go' | 'system';
  package: string;
}

type ToolStage = 'pre-commit' | 'pre-merge-commit' | 'pre-push' | 'manual' | 'commit-msg';

/** The stages whose hooks are given the repository's files. */
export const FILE_STAGES: ToolStage[] = ['pre-commit', 'pre-merge-commit', 'pre-push', 'manual'];

/** Whether `args` make it write where its row would not. */
export function isToldToWrite(tool: Tool, args: string[]): boolean {
  return args.length > 0 && new HookArguments(tool, args).mayWrite;
}
