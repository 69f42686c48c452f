import type { FilePattern } from '../files/pattern.ts';
import type { Tool } from '../tools/tool.ts';
import {
  type AutohooksMode,
  currentLanguageName,
  currentStageName,
  type LanguageName,
  type Shell,
  STAGES,
  type Stage,
} from './names.ts';
import type { Condition, Config, HookConfig, HookDefinition } from './schema.ts';
import type { Origin } from './source.ts';

/** With `folder`, a hook's own scripts are there, and not where it runs. `commit` is set if that is a clone. */
interface ScriptHome {
  folder?: string;
  commit?: string;
}

/** Where a hook's code comes from. */
export type HookSource =
  | ({ kind: 'local' } & ScriptHome)
  /** Of `repo: tools`. `tool` is the row of a known id, whose command is not used if the config gives an `entry`. */
  | ({ kind: 'tool'; tool: Tool | undefined; hasOwnEntry: boolean } & ScriptHome)
  | { kind: 'plugin'; mode: AutohooksMode }
  | { kind: 'remote'; label: string; key: string; folder: string; commit: string }
  /** With `standsIn`, the config names the hook of pre-commit-hooks that the builtin replaces. */
  | { kind: 'builtin'; id: string; standsIn: boolean };

export interface VersionRequest {
  request: string;
  preference: 'only-managed' | 'managed' | 'system' | 'only-system';
}

/** Whether a `language_version` leaves the version open. */
export function isAnyVersion(request: string): boolean {
  return request === 'default' || request === 'system';
}

/** A hook with its definition, the config's overrides and every default applied. */
export interface Hook {
  id: string;
  name: string;
  alias: string;
  description: string | undefined;
  entry: string;
  language: LanguageName;
  languageVersion: VersionRequest;
  additionalDependencies: string[];
  args: string[];
  env: Record<string, string>;
  shell: Shell | undefined;
  files: FilePattern | undefined;
  exclude: FilePattern | undefined;
  types: string[];
  typesOr: string[];
  excludeTypes: string[];
  alwaysRun: boolean;
  passFilenames: boolean | number;
  requireSerial: boolean;
  /** It is known to change no file. */
  readOnly: boolean;
  failFast: boolean;
  /** Like `failFast`, but only its exit code counts, whatever it changed. */
  stopOnError: boolean;
  /** `stage_fixed` holds only in a run that git fired, and for the files that the hook takes. */
  stageFixes: boolean | 'in-commit';
  /** In seconds; 0 for none, whatever the run's default. */
  timeout: number | undefined;
  hideUntracked: boolean;
  runOnDelete: boolean;
  /** It is given the deleted paths too. */
  includeDeleted: boolean;
  cache: boolean | 'tree';
  cacheInputs: string[];
  scope: 'files' | 'project';
  /** Names of files. The hook runs in each folder that holds one. */
  each: string[];
  /** Globs that narrow those folders. */
  eachIn: string[];
  /** With `each` and `scope: project`: the folders below this one that have a run of their own, as `a/b/`. */
  nested: string[];
  /** Any of them may hold. One with no keys always does. */
  skipWhen: Condition[];
  onlyWhen: Condition[] | undefined;
  severity: 'error' | 'warning';
  /** It fails only for findings that its base lacks. */
  onlyNew: boolean;
  /** `sarif`, or a regex for each line of its output. */
  findings: string | undefined;
  interactive: boolean;
  stdin: boolean;
  verbose: boolean;
  logFile: string | undefined;
  stages: Stage[];
  groups: string[];
  priority: number;
  /** The config gives it one. Otherwise it is the hook's position. */
  hasOwnPriority: boolean;
  source: HookSource;
  origin: Origin;
}

/** What decides the folders in which a hook runs. */
export type Spread = Pick<Hook, 'each' | 'eachIn'>;

export function spreadOf({ each = [], each_in: eachIn = [] }: HookConfig): Spread {
  return { each: [each].flat(), eachIn: [eachIn].flat() };
}

/** What `{hook_repo}` stands for when the hook runs in `directory`. */
export function hookRepoOf({ source }: Hook, directory: string): string {
  return ('folder' in source && source.folder) || directory;
}

/** One item of a config's `hooks` lists. */
export interface HookEntry {
  settings: HookConfig;
  config: Config;
  /** Its position among all the hooks of the config, which is also its default priority. */
  index: number;
  origin: Origin;
}

export function buildHook(definition: HookDefinition, entry: HookEntry, source: HookSource): Hook {
  const { settings, config, index, origin } = entry;
  const merged = { ...definition, ...settings };
  const language = currentLanguageName(merged.language);
  const named = [merged.stages, config.default_stages].find((stages) => stages?.length)?.map(currentStageName);
  const { priority = index } = settings;
  return {
    id: merged.id,
    name: merged.name,
    alias: merged.alias ?? '',
    description: merged.description,
    entry: merged.entry,
    language,
    languageVersion: versionRequest(merged.language_version, config.default_language_version?.[language]),
    additionalDependencies: merged.additional_dependencies ?? [],
    args: merged.args ?? [],
    env: { ...config.default_env, ...definition.env, ...settings.env },
    shell: merged.shell,
    files: merged.files,
    exclude: merged.exclude,
    types: merged.types ?? ['file'],
    typesOr: merged.types_or ?? [],
    excludeTypes: merged.exclude_types ?? [],
    alwaysRun: merged.always_run ?? false,
    passFilenames: settings.scope !== 'project' && (merged.pass_filenames ?? true),
    requireSerial: merged.require_serial ?? false,
    readOnly: settings.read_only ?? false,
    failFast: merged.fail_fast ?? false,
    stopOnError: settings.stop_on_error ?? false,
    stageFixes: stageFixesOf(settings, config),
    timeout: settings.timeout,
    hideUntracked: settings.hide_untracked ?? false,
    runOnDelete: settings.run_on_delete ?? false,
    includeDeleted: merged.include_deleted ?? false,
    cache: settings.cache ?? false,
    cacheInputs: settings.cache_inputs ?? [],
    scope: settings.scope ?? 'files',
    ...spreadOf(settings),
    nested: [],
    skipWhen: conditionsOf(settings.skip_when ?? false),
    onlyWhen: settings.only_when === undefined ? undefined : conditionsOf(settings.only_when),
    severity: settings.severity ?? 'error',
    onlyNew: settings.only_new ?? config.only_new ?? false,
    findings: settings.findings,
    interactive: settings.interactive ?? false,
    stdin: settings.stdin ?? false,
    verbose: merged.verbose ?? false,
    logFile: merged.log_file || undefined,
    stages: STAGES.filter((stage) => named?.includes(stage) ?? true),
    groups: settings.groups ?? [],
    priority: typeof priority === 'number' ? priority : (config.priorities?.[priority] ?? index),
    hasOwnPriority: settings.priority !== undefined,
    source,
    origin,
  };
}

function stageFixesOf({ stage_fixes, stage_fixed }: HookConfig, config: Config): Hook['stageFixes'] {
  if (stage_fixes !== undefined || stage_fixed === false) return stage_fixes ?? false;
  return config.stage_fixes || (stage_fixed ? 'in-commit' : false);
}

function conditionsOf(written: NonNullable<HookConfig['skip_when']>): Condition[] {
  if (typeof written === 'boolean') return written ? [{}] : [];
  return [written].flat();
}

function versionRequest(...choices: HookConfig['language_version'][]): VersionRequest {
  const tables = choices.map((choice) => (typeof choice === 'string' ? { request: choice } : choice));
  return {
    request: tables.find((table) => table?.request && table.request !== 'default')?.request ?? 'default',
    preference: tables.find((table) => table?.preference)?.preference ?? 'managed',
  };
}
