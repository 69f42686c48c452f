// The library. Whatever is exported here is kept in every later release; docs/api.md describes it.
export { type AutohooksSettings, readAutohooksSettings, writeAutohooksSettings } from './api/autohooks.ts';
export { checkMinVersion, checkTypeTag, parseVersion, transformStage } from './api/checks.ts';
export type { Config, ConfigHook, ConfigRepo, HookType, ManifestHook, Stage } from './api/config-types.ts';
export {
  CONFIG_FILE,
  CONFIG_FILES,
  CONFIG_SCHEMA,
  DEFAULT_LANGUAGE_VERSION,
  type JsonSchema,
  MANIFEST_FILE,
  MANIFEST_SCHEMA,
  MINIMAL_MANIFEST_SCHEMA,
} from './api/constants.ts';
export { InvalidConfigError, InvalidManifestError, PrekError, ValidationError, type Warning } from './api/errors.ts';
export { type LoadOptions, loadConfig, loadManifest } from './api/load.ts';
export { discover, plan, run } from './api/run.ts';
export type {
  Finding,
  HookReport,
  PlannedHook,
  PlanOptions,
  Project,
  RunEvent,
  RunOptions,
  RunReport,
  WorkspaceOptions,
} from './api/run-types.ts';
export { type ShimStatus, shimStatus } from './api/shims.ts';
