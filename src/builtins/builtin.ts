import type { FilePattern } from '../files/pattern.ts';
import type { Reported } from '../findings/finding.ts';
import type { Commit } from '../git/commits.ts';
import type { Repository } from '../git/repository.ts';
import type { Content } from './kit/content.ts';
import type { Flags, ParsedArguments } from './kit/flags.ts';

/** A hook that runs in-process. It has a check, an inspector, or both. */
export interface Builtin<Options = unknown> {
  id: string;
  name: string;
  description?: string;
  defaults?: {
    types?: string[];
    files?: string;
    stages?: ('pre-commit' | 'commit-msg' | 'pre-push' | 'manual')[];
    always_run?: boolean;
    pass_filenames?: boolean;
    verbose?: boolean;
  };
  flags?: Flags;
  /** Arguments that make it act as the hook of pre-commit-hooks that it stands in for. */
  standInArgs?: string[];
  /** Its filters select the files that must not exist. */
  forbidsItsFiles?: boolean;
  /** It cannot run without patterns or rules in its `args`. For other hooks, words that are not flags are more files. */
  takesPatterns?: boolean;
  /**
   * Throws an `ArgumentError`. The result is sent to worker threads, so it must be plain data. With `standsIn`, the config
   * names the Python original, whose verdict it must give.
   */
  configure?(parsed: ParsedArguments, standsIn?: boolean): Options;

  /** Runs once, on the main thread, with all the hook's files. It may ask git, and changes nothing. */
  check?(options: Options, scope: Scope): Promise<Outcome<Options>> | Outcome<Options>;
  /** The check looks at file contents or sizes, so earlier hooks must have written their fixes first. */
  checksContent?: boolean;
  /** The check holds its files against one another, so shards cannot share them. */
  comparesItsFiles?: boolean;

  /** Makes a pure function from one file to a verdict and perhaps new bytes. It may run on any thread. */
  inspector?(options: Options): Promise<Inspect> | Inspect;
  /** The inspector may return a rewrite. */
  fixes?: boolean;
  /** It runs the user's own pattern, which may never finish. A rewrite must take no longer than finding its fault. */
  mayHang?: boolean;
}

export interface Scope {
  repo: Repository;
  /** The project's folder, and the same as a prefix of paths counted from the top of the work tree. */
  directory: string;
  prefix: string;
  /** Relative to the project. */
  files: string[];
  env: NodeJS.ProcessEnv;
  /** Of `env`, what the hook's config sets. */
  hookEnv: NodeJS.ProcessEnv;
  review: ConfigReview;
  history: History;
  signal: AbortSignal;
}

/** What is the same for all the hooks of a project. */
export type ProjectScope = Omit<Scope, 'files' | 'hookEnv'>;

/** The commits that a run is about. */
export interface History {
  /** The user's own, even if hooks run in a copy: git's settings may name files in it, such as the trusted keys. */
  repo: Repository;
  /** At the stages that have one, the message of the commit that is being made. */
  messageFile: string | undefined;
  /** Merges are left out. */
  commits(): Promise<Commit[]>;
}

/** What the meta hooks ask about the configs that they are given. */
export interface ConfigReview {
  /** The ids of hooks that match no file. */
  idleHooks(configFiles: string[]): Promise<string[]>;
  uselessExcludes(configFiles: string[]): Promise<UselessExclude[]>;
}

export interface UselessExclude {
  /** Undefined for the top-level `exclude`. */
  hook?: string;
  pattern: FilePattern;
}

/** A builtin words its findings itself. */
export type PrintedFinding = Reported & { text: string };

export interface Outcome<Options> {
  /** What to print: findings, and other lines. Unless `exitCode` says otherwise, any of them means failure. */
  report?: (string | PrintedFinding)[];
  exitCode?: number;
  /** What the inspector gets, if not the hook's own files and options. */
  files?: string[];
  options?: Options;
}

export type Inspect = (path: string, content: Content) => Fault | undefined;

/** A reason to fail. */
export interface Fault {
  /** What is printed. */
  message: string;
  /** A rewrite needs none. */
  findings?: Reported[];
  /** The file's new bytes. They must differ from the old. */
  rewrite?: Iterable<Buffer>;
  /** What to report if the rewrite is not made. By default, that the file would be fixed. */
  ifUnfixed?: Fault;
}

export function defineBuiltin<Options = undefined>(builtin: Builtin<Options>): Builtin<Options> {
  return builtin;
}

/** The stages of hooks that judge what is about to be committed or pushed. */
export const CONTENT_STAGES: NonNullable<Builtin['defaults']>['stages'] = ['pre-commit', 'pre-push', 'manual'];
