import type { Repository } from '../git/repository.ts';
import { pidOf } from '../process/owner.ts';
import { namesIn } from '../support/disk.ts';
import { displayPath } from '../support/paths.ts';
import { listShelves } from '../view/shelf/journal.ts';
import { keptFolder } from '../view/shelf/places.ts';
import { recoverIfIdle } from '../view/shelf/work-tree-lock.ts';
import type { Findings } from './findings.ts';

/** As every command does, it first puts back what a dead run had set aside. */
export async function checkShelf(repo: Repository, findings: Findings): Promise<void> {
  findings.summary = 'no unstaged work is set aside';
  await recoverIfIdle(repo, ({ message, hint }) =>
    findings.fault({
      message,
      hint: `Its shelf was unfinished. Look over \`git status\` before you go on.\n${hint ?? ''}`.trim(),
    }),
  );
  for (const { folder, owner } of listShelves(repo)) {
    findings.warn({
      message: `a run (process ${pidOf(owner)}) has unstaged work on the shelf \`${displayPath(folder)}\``,
      hint: 'It comes back when that run ends, or with the next `prek` command after it.',
    });
  }
  if (namesIn(keptFolder(repo)).length > 0) {
    findings.warn({
      message: `\`${displayPath(keptFolder(repo))}\` holds versions of files that lost a conflict`,
      hint: 'Take what you need, and delete the folder.',
    });
  }
}
