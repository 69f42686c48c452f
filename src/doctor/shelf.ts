import { join } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { pidOf } from '../process/owner.ts';
import { isFile, namesIn } from '../support/disk.ts';
import { displayPath } from '../support/paths.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { listShelves } from '../view/shelf/journal.ts';
import { everyVersionsFolder, shelfOf, versionsFolder } from '../view/shelf/places.ts';
import { hasChangedSinceSealed, sealOf } from '../view/shelf/seal.ts';
import { type Version, versionsIn } from '../view/shelf/versions.ts';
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
  for (const { folder, owner, kind } of listShelves(repo)) {
    findings.warn({
      message: `a run (process ${pidOf(owner)}) has unstaged work on the shelf \`${displayPath(kind ? shelfOf(repo, folder) : folder)}\``,
      hint: 'It comes back when that run ends, or with the next `prek` command after it.',
    });
  }
  for (const kept of everyVersionsFolder(repo, 'kept')) {
    if (namesIn(kept).length === 0) continue;
    findings.warn({
      message: `\`${displayPath(kept)}\` holds versions of files that lost a conflict, or their work tree`,
      hint: 'Take what you need, and delete the folder.',
    });
  }
  for (const { file, path } of keptVersions(repo).filter(({ file }) => isFile(file) && hasChangedSinceSealed(file))) {
    findings.warn({
      message: `\`${displayPath(file)}\`, a version of \`${path}\`, has changed since it was kept`,
      hint: `\`gzip -dc <${quoteWord(displayPath(sealOf(file)))} | tail -n +2\` prints it as it was, unless it is over 8 MiB.`,
    });
  }
}

function keptVersions(repo: Repository): Version[] {
  return (['kept', 'undone', 'replaced', 'recovered'] as const)
    .map((kind) => versionsFolder(repo, kind))
    .flatMap((parent) => namesIn(parent).flatMap((run) => versionsIn(join(parent, run))));
}
