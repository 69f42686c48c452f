import type { Hook } from '../config/hook.ts';
import type { Format } from '../findings/format.ts';
import type { Store } from '../store/store.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Command } from '../tools/adapters/adapter.ts';
import type { Place } from './kit/installed.ts';
import type { Toolchain } from './kit/managed.ts';
import type { ToolchainSpec } from './kit/toolchain.ts';

/** How to run a hook, once whatever it needs is in place. */
export type Action = ProcessAction | InProcessAction;

export interface ProcessAction {
  kind: 'process';
  /** File names are appended. */
  argv: string[];
  /** Changes to the environment, the hook's own `env` among them. Undefined removes a variable. */
  variables: NodeJS.ProcessEnv;
  /** Changes whenever the hook's environment is made from something else. */
  identity?: unknown;
  /** Those of that environment, if the versions in them are part of its identity. */
  packageFolders?: string[] | undefined;
  /** What to run for these files, if it is not just `argv`. */
  commandsFor?(files: string[], env: NodeJS.ProcessEnv): Command[] | Promise<Command[]>;
  /** For a tool whose next command depends on what the last one said. It stands in for all of the above. */
  steps?(run: RunStep): Promise<StepOutcome>;
  /** It is the fixing form of a tool, whose passes say nothing about the checking form. */
  isFixing?: boolean;
  /** Output that is a failure, whatever the exit code. */
  failsByOutput?: RegExp | undefined;
  /** Output with which a pass says nothing about the fixing form. */
  fixableWarning?: RegExp | undefined;
  /** How it writes its findings, if that is known. */
  format?: Format | undefined;
  /** A line to follow the output of a failure. */
  advice?: string | undefined;
}

export type RunStep = (argv: string[], directory: string) => Promise<StepOutcome>;

export interface StepOutcome {
  exitCode: number;
  output: string;
  /** It was killed or could not go on, so its output may stop anywhere. */
  isCutShort?: boolean;
}

export interface InProcessAction {
  kind: 'in-process';
  builtin: string;
  args: string[];
}

export interface Placement {
  /** The hook's project. */
  project: Place & { configFile: string };
  store: Store;
  scratch: Scratch;
  /** Tools are to check, and not to fix. */
  check?: boolean | undefined;
  /** Where a path of a temporary checkout is in the user's work tree. */
  inWorkTree?: (path: string) => string;
  /** Adds to a hook's variables those that a temporary checkout calls for. */
  variablesFor?: (own: NodeJS.ProcessEnv) => NodeJS.ProcessEnv;
}

export interface HookContext {
  /** The project's folder, in which the hook runs. */
  directory: string;
  /** The hook's repository; for a local hook, the project's folder. */
  hookRepo: string;
  /** Writes a file that lasts until the run ends, and returns its path. */
  scratchFile(name: string, text: string): string;
  signal: AbortSignal | undefined;
}

export interface Activation {
  /** Goes before PATH. */
  path: string[];
  variables?: NodeJS.ProcessEnv;
}

export interface Environment {
  folder: string;
  toolchain: Toolchain;
  dependencies: string[];
  /** The hook's repository. Undefined for a local hook. */
  source: string | undefined;
}

export interface Installation extends Environment {
  target: string | undefined;
  store: Store;
  /** A copy of `source` for an installer that writes where it builds. It lasts until the install ends. */
  copyOfSource(): string;
  /** Runs an installer in the activated environment: in `source` if there is one, otherwise in an empty folder. */
  run(argv: string[], options?: { cwd?: string | undefined; env?: NodeJS.ProcessEnv }): Promise<string>;
}

export interface Needs {
  dependencies: string[];
  /** A `language_version`. */
  version: string;
  /** The part of the repository to build, where hooks need different parts. */
  target?: string | undefined;
}

export interface Language {
  /** The options that the language can honour. Any other that a hook sets is a config error. */
  supports: { shell?: true; dependencies?: true; version?: true };

  /** Its hooks run in a container, so their `env` is not for our own process, and `prek exec` cannot enter. */
  isContained?: true;

  /** Adds to the variables of a hook whose language has no environment. */
  variables?(hook: Hook, placement: Placement): Promise<NodeJS.ProcessEnv> | NodeJS.ProcessEnv;

  /** What runs the hooks of a language that has no environment. */
  runtime?: ToolchainSpec;

  /** For a language whose hooks get an environment in the store. */
  environment?: {
    toolchain: ToolchainSpec;
    /** Adds what the hook's own files ask for to what the config does. It starts no process. */
    refine?(needs: Needs, hook: Hook, context: HookContext): Promise<Needs> | Needs;
    /** What it returns is recorded, and added to what `activate` gives. */
    install(installation: Installation): Promise<Activation | undefined> | Promise<void>;
    /** It starts no process. */
    activate(environment: Environment): Activation;
    /** Matches the output of a failed install that another toolchain might not share. */
    toolchainFault?: RegExp;
    /** Finds, in the output of such a failure, each least version of the toolchain that some package asks for. */
    versionsNeeded?: RegExp;
    /** A file that every sound environment has, relative to its folder. */
    landmark?: string;
    /** Its venv or `node_modules`, relative to its folder. Builds with the same versions there share their passes. */
    packages?: string;
  };

  /** The command, or a builtin that does the hook's work. By default, the words of the entry and the args. */
  action?(hook: Hook, context: HookContext, environment: Environment | undefined): Promise<string[] | InProcessAction>;
}
