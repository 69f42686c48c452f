// What depends on the release of lint-staged that a repository uses.
import { join } from 'node:path';
import coerce from 'semver/functions/coerce.js';
import { parseArgsStringToArgv as splitNow } from 'string-argv';
import { parseArgsStringToArgv as splitFormerly } from 'string-argv-0.3';
import { packageDependencies, packageJsonIn } from '../../ecosystems/package-json.ts';

export interface Release {
  passesSymlinks: boolean;
  /** No shell reads a command. Formerly, the quotes of `--name="a b"` stayed in the word. */
  split(command: string): string[];
}

/** By the first of these folders to have it installed or declared; else the latest. */
export function releaseIn(folders: string[]): Release {
  const version = folders.map((folder) => coerce(String(versionIn(folder)))).find(Boolean);
  const isBefore = (release: string): boolean => version?.compare(release) === -1;
  return { passesSymlinks: isBefore('16.1.0'), split: isBefore('17.6.1') ? splitFormerly : splitNow };
}

function versionIn(folder: string): unknown {
  return (
    packageJsonIn(join(folder, 'node_modules/lint-staged'))?.version ?? packageDependencies(folder).get('lint-staged')
  );
}
