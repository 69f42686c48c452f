import { dirname, resolve } from 'node:path';

/** In order of precedence within one folder. */
export const CONFIG_FILES = ['prek.toml', '.pre-commit-config.yaml', '.pre-commit-config.yml'] as const;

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

/** Values of `repo` that name no repository. */
export const BUNDLED_REPOS = ['local', 'builtin', 'meta'];

/** A relative path counts from the folder of the config that gives it. */
export function repoAddress(repo: string, configFile: string): string {
  return /^(~|[^/\\]{2,}:)/.test(repo) ? repo : resolve(dirname(configFile), repo);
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
