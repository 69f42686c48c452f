// What another runner's setup comes to, as data. Each runner has a file that reads it.
import type { HookType } from '../config/names.ts';
import type { HookConfig } from '../config/schema.ts';
import type { Repository } from '../git/repository.ts';
import type { Tool } from '../tools/tool.ts';

/** A command of theirs, as a hook. */
export interface ImportedHook {
  /** The project that it belongs to, from the top of the work tree; `.` for the root. */
  project: string;
  stage: HookType;
  /** The file that it was written in, from the top of the work tree. */
  source: string;
  /** Hooks of one source, stage and step run together; without a step, a hook runs by itself. */
  step?: number;
  /** Its glob as it was written, which tells it from others that run the same program. */
  glob?: string;
  settings: Omit<HookConfig, 'name' | 'language' | 'stages' | 'priority'> & { entry: string };
  /** What is written in place of `settings`, where a known tool does the same. */
  known?: KnownTool;
  /** No old hook did this, so it has no source. */
  isAdded?: true;
}

export interface KnownTool {
  tool: Tool;
  settings: Omit<HookConfig, 'id'>;
  /** The package scripts that the hook no longer calls. */
  scripts: string[];
}

/** Something of theirs that the new config does not do. */
export interface Untranslated {
  source: string;
  /** As it was written there. */
  text: string;
  reason: string;
  /** No check is weaker for it, so it is no reason to leave the other runner in charge. */
  isHarmless?: boolean;
}

export interface Import {
  /** In the order in which they run. */
  hooks: ImportedHook[];
  /** Projects whose files the other runner kept from the configs above them. */
  orphans: string[];
  untranslated: Untranslated[];
}

/** Undefined if the repository does not use that runner. It runs none of the repository's code. */
export type Importer = (repo: Repository) => Promise<Import | undefined>;
