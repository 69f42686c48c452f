// Finds where the pins are written.
import { realpathSync } from 'node:fs';
import type { KeyPath } from '../../config/document.ts';
import type { Origin } from '../../config/source.ts';
import { type ConfiguredHook, configuredHooks } from '../../workspace/hooks.ts';
import type { Project } from '../../workspace/workspace.ts';
import { scopesOf } from '../targets.ts';
import { npmPinIn } from './npm.ts';
import { pythonPinIn } from './python/requirement.ts';

/** One hook's use of an item of `additional_dependencies`. */
export interface Site {
  entry: ConfiguredHook;
  item: string;
  /** Of the list. */
  origin: Origin;
  index: number;
  /** The same for each path to one file. */
  realFile: string;
}

/** Those that some language would read as a pin, in the files that are the user's to edit. */
export function sitesIn(projects: Project[]): Site[] {
  return projects.flatMap(scopesOf).flatMap(({ project, owns }) =>
    configuredHooks(project)
      .flatMap(sitesOf)
      .filter(({ origin }) => owns(origin)),
  );
}

function sitesOf(entry: ConfiguredHook): Site[] {
  const { inherited: _, ...written } = entry.origin.inherited?.additional_dependencies ?? entry.origin;
  const origin = { ...written, path: [...written.path, 'additional_dependencies'] };
  return (entry.settings.additional_dependencies ?? []).flatMap((item, index) =>
    npmPinIn(item) || pythonPinIn(item) ? { entry, item, origin, index, realFile: realpathSync(origin.file) } : [],
  );
}

export function pathOf({ origin, index }: Site): KeyPath {
  return [...origin.path, index];
}
