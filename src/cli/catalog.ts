import type { CommandClass } from 'clipanion';
import { CommandSet } from './command-set.ts';
import { ActivateCommand, AddPluginsCommand, ListPluginsCommand, RemovePluginsCommand } from './commands/autohooks.ts';
import { CacheCleanCommand, CacheDirCommand, CacheGcCommand, CacheSizeCommand } from './commands/cache.ts';
import { CompletionCommand } from './commands/completion.ts';
import { DoctorCommand } from './commands/doctor.ts';
import { ExecCommand } from './commands/exec.ts';
import { GraphCommand } from './commands/graph.ts';
import { HookImplCommand } from './commands/hook-impl.ts';
import { IdentifyCommand } from './commands/identify.ts';
import { InitCommand } from './commands/init.ts';
import { InitTemplateDirCommand, InstallCommand, UninstallCommand } from './commands/install.ts';
import { ListCommand } from './commands/list.ts';
import { ListBuiltinsCommand } from './commands/list-builtins.ts';
import { ListToolsCommand } from './commands/list-tools.ts';
import { MatrixCommand } from './commands/matrix.ts';
import { MergeReportsCommand } from './commands/merge-reports.ts';
import { MigrateConfigCommand } from './commands/migrate-config.ts';
import { PrepareHooksCommand } from './commands/prepare-hooks.ts';
import { RunCommand } from './commands/run.ts';
import { SampleConfigCommand } from './commands/sample-config.ts';
import { SelfUpdateCommand } from './commands/self-update.ts';
import { TryRepoCommand } from './commands/try-repo.ts';
import { UpdateCommand } from './commands/update.ts';
import { ValidateConfigCommand, ValidateManifestCommand } from './commands/validate.ts';
import { WatchCommand } from './commands/watch.ts';
import { YamlToTomlCommand } from './commands/yaml-to-toml.ts';

/** In the order of the help. */
const COMMANDS: CommandClass[] = [
  RunCommand,
  WatchCommand,
  InitCommand,
  InstallCommand,
  UninstallCommand,
  PrepareHooksCommand,
  ListCommand,
  DoctorCommand,
  MatrixCommand,
  GraphCommand,
  UpdateCommand,
  MigrateConfigCommand,
  SampleConfigCommand,
  ExecCommand,
  TryRepoCommand,
  CacheDirCommand,
  CacheSizeCommand,
  CacheGcCommand,
  CacheCleanCommand,
  ValidateConfigCommand,
  ValidateManifestCommand,
  IdentifyCommand,
  ListBuiltinsCommand,
  ListToolsCommand,
  MergeReportsCommand,
  InitTemplateDirCommand,
  YamlToTomlCommand,
  CompletionCommand,
  ActivateCommand,
  AddPluginsCommand,
  RemovePluginsCommand,
  ListPluginsCommand,
  SelfUpdateCommand,
  HookImplCommand,
];

export const CATALOG = new CommandSet(COMMANDS);
