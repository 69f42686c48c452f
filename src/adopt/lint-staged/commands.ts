// The commands of lint-staged's as the settings of hooks.
import { join, posix } from 'node:path';
import { isFile } from '../../support/disk.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import type { ImportedHook } from '../importer.ts';
import { idOf, launchedBy } from '../scripts/launchers.ts';
import { textReachedBy } from '../scripts/reach.ts';

const FOLDER_OPTION = /^(--(filter|workspaces?|prefix|cwd|dir|directory|chdir)(=|$))/;
/** The short forms, which mean other things to other programs. */
const IN_WORKSPACE =
  /^(npx|npm|pnpm|yarn|bun|lerna|nx|turbo) (\S+ )*?(-[CFr]|workspaces?)( |$)|^(npm|npx) .*-w |^(lerna|nx) /;
const TO_FULL_PATHS = 'for file do shift; set -- "$@" "$PWD/$file"; done';

interface Call {
  words: string[];
  takesFiles: boolean;
}

type Settings = ImportedHook['settings'];

/** The commands of one glob. `project` is where the hooks run, in the work tree at `top`. */
export function settingsOfTask(all: Call[], top: string, project: string): Settings[] {
  // Old releases needed this to do what `stage_fixes` does.
  const calls = all.filter(({ words, takesFiles }) => !takesFiles || words.join(' ') !== 'git add');
  // A hook may change a file that is not in the commit only if that very hook stages it.
  const joined =
    calls.findLastIndex(({ words }) => words[0] === 'git' && ['add', 'stage'].includes(words[1] ?? '')) + 1;
  const groups = [calls.slice(0, joined), ...calls.slice(joined).map((call) => [call])];
  return groups.filter((group) => group.length > 0).map((group) => settingsOf(group, top, project));
}

/** After `--relative`, a command expects paths from the project wherever it goes. */
export function withRelativePaths(settings: Settings): Settings {
  return { ...settings, entry: settings.entry.replace(`${TO_FULL_PATHS}; `, '') };
}

function settingsOf(calls: Call[], top: string, project: string): Settings {
  const id = idOf(calls[0]?.words ?? []);
  const withFiles = calls.filter(({ takesFiles }) => takesFiles);
  const files = withFiles.length > 0 ? { require_serial: true } : { pass_filenames: false };
  // lint-staged passes full paths, and ours would lead nowhere from another folder.
  const needsFullPaths = withFiles.some(
    ({ words }) => isGitElsewhere(words, project) || runsElsewhere(words, join(top, project)),
  );
  if (calls[0] && calls.length === 1 && !needsFullPaths)
    return { id, entry: lineOf(calls[0].words, project), ...files };
  const script = calls
    .map(({ words, takesFiles }) => lineOf(words, project) + (takesFiles ? ' "$@"' : ''))
    .join(' && ');
  return { id, entry: needsFullPaths ? `${TO_FULL_PATHS}; ${script}` : script, shell: 'sh', ...files };
}

function lineOf(words: string[], project: string): string {
  const argv = isGitElsewhere(words, project) ? ['git', '-C', posix.relative(project, '.'), ...words.slice(1)] : words;
  return argv.map(quoteWord).join(' ');
}

/** lint-staged runs git at the top of the work tree. */
function isGitElsewhere(words: string[], project: string): boolean {
  return words[0] === 'git' && project !== '.';
}

function runsElsewhere(words: string[], folder: string): boolean {
  // A package's script runs in the package's folder.
  if (launchedBy(words).mayBeScript && !isFile(join(folder, 'package.json'))) return true;
  return textReachedBy(words.join(' '), folder)
    .split(/[\n;&|(]/)
    .some((command) => changesFolder(command.trim()));
}

function changesFolder(line: string): boolean {
  return (
    line.split(' ').some((word) => FOLDER_OPTION.test(word)) || IN_WORKSPACE.test(line) || /(^|[\s'"])cd /.test(line)
  );
}
