import { dirname, isAbsolute, resolve } from 'node:path';

/** In order of precedence within one folder. */
export const CONFIG_FILES = ['prek.toml', '.pre-commit-config.yaml', '.pre-commit-config.yml'] as const;

/** Laid over the config beside it. It makes no project by itself. */
export const PERSONAL_CONFIG = 'prek.local.toml';

export const PYPROJECT = 'pyproject.toml';
export const CARGO_MANIFEST = 'Cargo.toml';
/** What can make its folder a project, in order of precedence. */
export const PROJECT_FILES = [...CONFIG_FILES, PYPROJECT, CARGO_MANIFEST];
export const IGNORE_FILE = '.prekignore';
export const DISCOVERY_FILES = [...PROJECT_FILES, IGNORE_FILE];

export const MANIFEST_FILE = '.pre-commit-hooks.yaml';

export const HOOK_TYPES = [
  'commit-msg',
  'post-checkout',
  'post-commit',
  'post-merge',
  'post-rewrite',
  'pre-commit',
  'pre-merge-commit',
  'pre-push',
  'pre-rebase',
  'prepare-commit-msg',
] as const;
export type HookType = (typeof HOOK_TYPES)[number];

export const STAGES = ['manual', ...HOOK_TYPES] as const;
export type Stage = (typeof STAGES)[number];

export const LANGUAGES = [
  'bun',
  'conda',
  'coursier',
  'dart',
  'deno',
  'docker',
  'docker_image',
  'dotnet',
  'fail',
  'golang',
  'haskell',
  'julia',
  'lua',
  'mise',
  'node',
  'perl',
  'php',
  'pygrep',
  'python',
  'r',
  'ruby',
  'rust',
  'script',
  'swift',
  'system',
] as const;
export type LanguageName = (typeof LANGUAGES)[number];

/** What git may be in the middle of. */
export const GIT_STATES = ['merge', 'rebase', 'cherry-pick', 'revert'] as const;

export const HIDEABLE_STATUSES = ['passed', 'failed', 'skipped'] as const;
export type HideableStatus = (typeof HIDEABLE_STATUSES)[number];

export const SHELLS = ['sh', 'bash', 'pwsh', 'powershell', 'cmd'] as const;
export type Shell = (typeof SHELLS)[number];

export const LEGACY_STAGES = { commit: 'pre-commit', 'merge-commit': 'pre-merge-commit', push: 'pre-push' } as const;
export const LEGACY_LANGUAGES = { python_venv: 'python', unsupported: 'system', unsupported_script: 'script' } as const;

export function currentStageName(stage: Stage | keyof typeof LEGACY_STAGES): Stage {
  return Object.hasOwn(LEGACY_STAGES, stage) ? LEGACY_STAGES[stage as keyof typeof LEGACY_STAGES] : (stage as Stage);
}

export function currentLanguageName(language: LanguageName | keyof typeof LEGACY_LANGUAGES): LanguageName {
  return Object.hasOwn(LEGACY_LANGUAGES, language)
    ? LEGACY_LANGUAGES[language as keyof typeof LEGACY_LANGUAGES]
    : (language as LanguageName);
}

/** What a stage's hooks are given: repository files, the commit message file, or nothing. */
export function stageInput(stage: Stage): 'files' | 'message' | 'none' {
  if (stage === 'commit-msg' || stage === 'prepare-commit-msg') return 'message';
  return stage.startsWith('post-') || stage === 'pre-rebase' ? 'none' : 'files';
}

/** Values of `repo` that name no repository. With a `rev`, `tools` is a path after all. */
export const BUNDLED_REPOS = ['local', 'builtin', 'meta', 'tools'];

const URL_OR_HOME = /^(~|[^/\\]{2,}:)/;

/** A relative path counts from the folder of the config that gives it. */
export function repoAddress(repo: string, configFile: string): string {
  return URL_OR_HOME.test(repo) ? repo : resolve(dirname(configFile), repo);
}

export function isRelativeRepo(repo: string): boolean {
  return !URL_OR_HOME.test(repo) && !isAbsolute(repo);
}

export const AUTOHOOKS_MODES = [
  'pythonpath',
  'poetry',
  'pipenv',
  'uv',
  'poetry_multiline',
  'pipenv_multiline',
  'uv_multiline',
] as const;
export type AutohooksMode = (typeof AUTOHOOKS_MODES)[number];

/** Whether git writes to the standard input of that hook. */
export function hasInput(stage: Stage): boolean {
  return stage === 'pre-push' || stage === 'post-rewrite';
}
