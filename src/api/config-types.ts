// Written out, so that users need no schema library. type-checks.ts holds them to the schemas.

export type HookType =
  | 'commit-msg'
  | 'post-checkout'
  | 'post-commit'
  | 'post-merge'
  | 'post-rewrite'
  | 'pre-commit'
  | 'pre-merge-commit'
  | 'pre-push'
  | 'pre-rebase'
  | 'prepare-commit-msg';
export type Stage = HookType | 'manual';

/** A Python regex, or globs. */
type FilePattern = string | { glob: string | string[] };
type LanguageVersion = string | { request?: string; preference?: string };
type GitState = 'merge' | 'rebase' | 'cherry-pick' | 'revert';

/** It holds if all its keys do. */
interface Condition {
  branch?: string | string[];
  state?: GitState | GitState[];
  env?: string;
  run?: string;
}

/** A hook as its repository defines it. */
export interface ManifestHook {
  id: string;
  name: string;
  entry: string;
  language: string;
  alias?: string;
  description?: string;
  args?: string[];
  env?: Record<string, string>;
  shell?: string;
  files?: FilePattern;
  exclude?: FilePattern;
  types?: string[];
  types_or?: string[];
  exclude_types?: string[];
  include_deleted?: boolean;
  always_run?: boolean;
  pass_filenames?: boolean | number;
  require_serial?: boolean;
  fail_fast?: boolean;
  verbose?: boolean;
  log_file?: string;
  /** As written: `transformStage` gives the current name of a legacy one. */
  stages?: string[];
  language_version?: LanguageVersion;
  additional_dependencies?: string[];
  minimum_prek_version?: string;
  minimum_pre_commit_version?: unknown;
}

/** A hook as a config lists it. */
export interface ConfigHook extends Partial<ManifestHook> {
  id: string;
  priority?: number | string;
  groups?: string[];
  stage_fixes?: boolean;
  stage_fixed?: boolean;
  timeout?: number;
  read_only?: boolean;
  hide_untracked?: boolean;
  stop_on_error?: boolean;
  only_new?: boolean;
  /** `sarif`, or a Python regex with named groups. */
  findings?: string;
  run_on_delete?: boolean;
  cache?: boolean | 'tree';
  cache_inputs?: string[];
  scope?: 'files' | 'project';
  each?: string | string[];
  each_in?: string | string[];
  skip_when?: boolean | Condition | Condition[];
  only_when?: boolean | Condition | Condition[];
  severity?: 'error' | 'warning';
  interactive?: boolean;
  stdin?: boolean;
}

export interface ConfigRepo {
  /** A git URL or path, or `local`, `builtin`, `meta` or `tools`, which have no `rev`. */
  repo: string;
  rev?: string;
  hooks: ConfigHook[];
}

/** A config in another repository. */
interface RemoteBase {
  repo: string;
  rev: string;
  /** From the top of that repository. */
  path: string;
}

interface TagFilters {
  include_tags?: string | string[];
  exclude_tags?: string | string[];
}

interface UpdateSettings extends TagFilters {
  cooldown_days?: number;
  freeze?: boolean;
  repos?: Record<string, TagFilters>;
}

export interface Config {
  repos: ConfigRepo[];
  files?: FilePattern;
  exclude?: FilePattern;
  fail_fast?: boolean;
  hide_status?: ('passed' | 'failed' | 'skipped')[];
  orphan?: boolean;
  priorities?: Record<string, number>;
  default_stages?: string[];
  default_env?: Record<string, string>;
  default_language_version?: Record<string, LanguageVersion>;
  default_install_hook_types?: HookType[];
  stage_fixes?: boolean;
  only_new?: boolean;
  depends_on?: string[];
  extends?: string | RemoteBase | (string | RemoteBase)[];
  update?: UpdateSettings;
  auto_update?: UpdateSettings;
  minimum_prek_version?: string;
  minimum_pre_commit_version?: unknown;
  ci?: unknown;
}
