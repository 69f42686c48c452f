// A shortcut. An ordinary `.git` folder of the user's own needs no process to find. Anything else is left to git.
import { dirname, join } from 'node:path';
import { lstatOrNothing, textOrNothing } from '../support/disk.ts';
import { takesShortcut } from '../support/shortcuts.ts';

export interface Layout {
  root: string;
  gitDir: string;
  commonDir: string;
}

export function plainLayout(cwd: string): Layout | undefined {
  if (!takesShortcut('plain-layout')) return undefined;
  if (Object.keys(process.env).some((name) => /^GIT_(DIR|WORK_TREE|COMMON_DIR|CEILING_DIRECTORIES)$/.test(name)))
    return undefined;
  const device = lstatOrNothing(cwd)?.dev;
  for (let root = cwd; root !== dirname(root) && !lstatOrNothing(join(root, 'HEAD')); root = dirname(root)) {
    const gitDir = join(root, '.git');
    const stats = lstatOrNothing(gitDir);
    if (!stats) continue;
    const config = stats.isDirectory() && lstatOrNothing(join(gitDir, 'HEAD')) && textOrNothing(join(gitDir, 'config'));
    const isPlain = config && /bare = false/.test(config) && !/worktree|include/i.test(config);
    return isPlain && stats.dev === device && stats.uid === process.getuid?.()
      ? { root, gitDir, commonDir: gitDir }
      : undefined;
  }
  return undefined;
}
