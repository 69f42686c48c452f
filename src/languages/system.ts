import type { Hook } from '../config/hook.ts';
import { findProgram, isPath } from '../process/find.ts';
import { pathBetween } from '../support/environment.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { type Place, programFoldersOf } from './kit/installed.ts';
import type { Language } from './language.ts';

export const system: Language = {
  supports: { shell: true },
  // What the project has installed comes last, and so never takes the place of another program.
  variables(hook, { project, inWorkTree }) {
    const installed = programFoldersOf(project, inWorkTree);
    return installed.length === 0 || namesOwnScript(hook, project) ? {} : pathBetween([], installed);
  },
};

/** A script beside the config is sought only after all of PATH. */
function namesOwnScript({ entry }: Hook, { directory }: Place): boolean {
  const [name] = splitWords(entry) ?? [];
  return name !== undefined && !isPath(name) && findProgram(name, directory, {}) !== undefined;
}
