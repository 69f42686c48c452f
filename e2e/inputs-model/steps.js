// What episodes are made of.
import { CONFIG } from '../helpers/sandbox.js';
import * as configs from './config-edits.js';
import * as sources from './source-edits.js';
import { changedPaths, isGenerated } from './tree.js';

const EDITS = [
  [4, sources.addExport],
  [3, sources.addImport],
  [3, sources.addFile],
  [10, sources.dropExport],
  [2, sources.deleteFile],
  [2, sources.renameFile],
  [1, sources.writeNote],
  [5, configs.toggleStrict],
  [1, configs.toggleStrictFlag],
  [2, configs.moveEntry],
  [2, configs.addEdge],
  [1, configs.deleteUnit],
  [1, configs.renameUnit],
  [3, configs.uncover],
  [1, configs.banWord],
];

/** prek refuses a commit while one of its configs has unstaged changes. */
export const STAGE_CONFIGS = `git add -- '*${CONFIG}'`;
export const COMMIT_ALL = 'git add -A; git commit -qm change --allow-empty';

/** Makes one edit that git sees, and sometimes a second. */
export function change(work) {
  const { random, traits } = work.world;
  const before = work.disk();
  do work.edit(random.weighted(EDITS), traits);
  while (changedPaths(before, work.disk()).every(isGenerated));
  if (random.percent(20)) work.edit(random.weighted(EDITS), traits);
}

export function changeSoundly(work) {
  change(work);
  work.edit(sources.mend);
}
