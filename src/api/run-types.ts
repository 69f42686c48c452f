import type { Stage } from './config-types.ts';
import type { Warning } from './errors.ts';

export interface WorkspaceOptions {
  /** Where the search for the workspace starts, and what other paths count from. By default, the current folder. */
  cwd?: string;
  /** Use this config alone, for the whole repository. */
  config?: string;
  /** Leave out each `prek.local.toml`, as the variable `CI` does. */
  noLocal?: boolean;
  onWarning?: (warning: Warning) => void;
}

export interface Project {
  /** Relative to the workspace root, which is `.`. */
  path: string;
  directory: string;
  configFile: string;
  hookIds: string[];
}

export interface PlanOptions extends WorkspaceOptions {
  /** By default, the staged files. `{ base }` is `'changed'` with the base named. */
  files?: 'staged' | 'all' | 'changed' | string[] | { base: string } | { fromRef: string; toRef?: string };
  /** Each is `HOOK`, `PROJECT/` or `PROJECT:HOOK`. */
  selectors?: string[];
  /** Selectors too. Without any, `PREK_SKIP` and `SKIP` apply. */
  skip?: string[];
  /** Only hooks in one of these groups. */
  groups?: string[];
  stage?: Stage;
  /** What the stages `commit-msg` and `prepare-commit-msg` check. */
  commitMessageFile?: string;
  /** Ends the hooks and puts unstaged work back. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface PlannedHook {
  project: string;
  id: string;
  name: string;
  language: string;
  /** Within a project lower runs earlier, and equal priorities run together. */
  priority: number;
  /** Relative to the project. */
  files: string[];
  /** Set if the hook will not run. */
  skipReason?: 'no-files' | 'selector' | 'condition';
}

export interface RunOptions extends PlanOptions {
  /** Overrides the configs' `fail_fast`. */
  failFast?: boolean;
  /** Hooks with `severity: warning` fail the run, and any other warning is an error. */
  strict?: boolean;
  /** Undo what the hooks change, and report it as `diff`. */
  check?: boolean;
  /** In seconds, for hooks that set none. */
  timeout?: number;
  noCache?: boolean;
  /** Overrides the configs' `only_new`. */
  onlyNew?: boolean;
  /** Another base for `only_new`. With `files: 'changed'`, name it there. */
  base?: string;
  /** If it throws, the run ends as it does for `signal`. */
  onEvent?: (event: RunEvent) => void;
}

/** Later releases may add types. */
export type RunEvent =
  | { type: 'planned'; hooks: PlannedHook[] }
  | { type: 'hook-started'; project: string; id: string }
  | { type: 'hook-progress'; project: string; id: string; done: number; total: number }
  | { type: 'hook-finished'; project: string; id: string; report: HookReport }
  | { type: 'project-finished'; project: string };

export interface HookReport {
  project: string;
  id: string;
  alias: string;
  name: string;
  status: 'passed' | 'cached' | 'failed' | 'skipped' | 'dry-run';
  /** Set if the hook failed, and that does not fail the run. */
  severity?: 'warning';
  skip_reason?: 'no-files' | 'selector' | 'condition' | 'cancelled';
  /** Why a hook with `scope: project` ran, or a condition skipped one, in words. */
  reason?: string;
  /** A hook that modified files has failed even with 0. */
  exit_code: number;
  timed_out: boolean;
  duration_ms: number;
  output: string;
  /** Relative to the top of the repository. */
  modified_files: string[];
  findings: Finding[];
  /** Set if a hook with `only_new` would have failed without it. `unsure` says why it fails whatever its findings. */
  only_new?: { base?: string; new?: number; old?: number; mended?: number; unsure?: string };
}

/** Lines and columns count from 1. */
export interface Finding {
  /** Relative to the top of the repository. */
  file: string;
  line?: number;
  column?: number;
  end_line?: number;
  /** The column after its last. */
  end_column?: number;
  rule?: string;
  message: string;
  severity: 'error' | 'warning' | 'note';
  /** Set if it was compared with a base. */
  is_new?: boolean;
}

/** What `prek run --output-format json` prints. */
export interface RunReport {
  version: 1;
  /** Absent before the first commit. */
  commit?: string;
  /** Equal for runs that give the same hooks the same files. */
  plan?: string;
  shard?: string;
  passed: boolean;
  duration_ms: number;
  hooks: HookReport[];
  warnings: string[];
  diff?: string;
  /** For `prek util merge-reports`. Any release may change it. */
  details?: unknown;
}
