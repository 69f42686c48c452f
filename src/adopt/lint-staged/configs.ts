// Finds and reads the configs as lint-staged does: tracked or not, at any depth.
import { join, posix } from 'node:path';
import { decodeConfig } from '../../config/decode.ts';
import { valueAt } from '../../config/document.ts';
import { readConfigFile } from '../../config/file.ts';
import { readSource } from '../../config/source.ts';
import { splitNul } from '../../git/command.ts';
import type { Repository } from '../../git/repository.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import type { Untranslated } from '../importer.ts';
import { refuseIfLarge, TooMuchToImport, withinLimits } from '../limits.ts';
import { type Leave, type Task, tasksOf } from './tasks.ts';

const CONFIG_NAME =
  /^(package\.(json|ya?ml)|\.lintstagedrc(\.json|\.ya?ml|\.[cm]?[jt]s)?|lint-staged\.config\.[cm]?[jt]s)$/;

export interface TaskFile {
  source: string;
  folder: string;
  tasks: Task[];
  leave: Leave;
}

/** At most one for each folder. What is left out goes into `untranslated`. */
export async function readConfigs(repo: Repository, untranslated: Untranslated[]): Promise<TaskFile[]> {
  const byFolder = new Map<string, TaskFile>();
  for (const source of await candidatesIn(repo)) {
    const leave: Leave = (text, reason) => untranslated.push({ source, text, reason });
    const config = await configOrNothing(join(repo.root, source), leave);
    if (config === undefined || config === null) continue;
    refuseIfLarge(source, config);
    const folder = posix.dirname(source);
    const winner = byFolder.get(folder);
    if (winner) leave('the whole config', `lint-staged gives all the files of this folder to \`${winner.source}\``);
    else byFolder.set(folder, { source, folder, tasks: withinLimits(source, () => tasksOf(config, leave)), leave });
  }
  return [...byFolder.values()];
}

/** In the order that decides between two configs of one folder. */
async function candidatesIn(repo: Repository): Promise<string[]> {
  const listings = await Promise.all([
    repo.git(['ls-files', '-z']),
    repo.git(['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules']),
  ]);
  return [...new Set(listings.flatMap((listing) => splitNul(listing)))].filter(
    (path) =>
      CONFIG_NAME.test(posix.basename(path)) &&
      !path.split('/').includes('node_modules') &&
      isFile(join(repo.root, path)),
  );
}

async function configOrNothing(file: string, leave: Leave): Promise<unknown> {
  const isPackage = /[\\/]package\.\w+$/.test(file);
  try {
    if (/\.[cm]?[jt]s$/.test(file)) return await scriptConfig(file, leave);
    const { value } = (await readSource(file)).document;
    return isPackage ? valueAt(value, ['lint-staged']) : value;
  } catch (error) {
    if (error instanceof TooMuchToImport) throw error;
    if (!(error instanceof PrekError || error instanceof SyntaxError || errorCode(error))) throw error;
    const line = error instanceof PrekError && error.location ? `line ${error.location.line}: ` : '';
    // A broken package file that has no config is none of our business.
    if (!isPackage || textOrNothing(file)?.includes('lint-staged'))
      leave('the whole file', `${line}${reasonOf(error)}`);
    return undefined;
  }
}

async function scriptConfig(file: string, leave: Leave): Promise<unknown> {
  const { exportOf } = await import('./modules.ts');
  const config = exportOf(file, decodeConfig(posix.basename(file), readConfigFile(file)), leave);
  if (config !== undefined) return config;
  leave('the whole file', 'it has no `export default` or `module.exports =`');
  return {};
}
