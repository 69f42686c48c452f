// `--stage-fixes` is a transaction: all of the fixes go into the index, or none.
import { join } from 'node:path';
import { readBlob } from '../git/content.ts';
import { indexByPath } from '../git/index-listing.ts';
import { stagedChanges } from '../git/listings.ts';
import { lstatOrNothing, textOrNothing } from '../support/disk.ts';
import type { Diagnostic } from '../support/errors.ts';
import { quoteSome } from '../support/wording.ts';
import { bringsBackUnstaged, MAX_DIFFERENCE_BYTES } from './saved-lines.ts';
import { stageOnTrial } from './shelf/staged-fixes.ts';
import { unstagedChanges } from './unstaged.ts';
import type { View } from './view.ts';

export interface StagingOutcome {
  isStaged: boolean;
  /** Why the run fails. */
  fault: Diagnostic | undefined;
}

export class FixStaging {
  private constructor(
    private readonly view: View,
    private readonly staged: Set<string>,
    /** What differed from the index before any hook ran. */
    private readonly unstaged: Set<string>,
  ) {}

  static async begin(view: View): Promise<FixStaging> {
    const [staged, unstaged] = await Promise.all([stagedChanges(view.repo), unstagedChanges(view.repo)]);
    return new FixStaging(view, pathsOf(staged), pathsOf(unstaged));
  }

  /** Only a file of the commit that has no other changes on the disk, so that staging takes in nothing but its fix. */
  mayStage(path: string): boolean {
    return this.staged.has(path) && !this.unstaged.has(path);
  }

  /** Stages the fixes, and keeps them if the hooks then pass. */
  async commit(paths: string[], passes: () => Promise<boolean>): Promise<StagingOutcome> {
    const { view } = this;
    view.refresh();
    const refusal = await this.refusalOf(paths);
    if (refusal) return notStaged(refusal);
    const trial = await stageOnTrial(view.repo, paths);
    let isKept = false;
    try {
      // An editor may have saved in the instant since.
      const late = await this.refusalOf(paths);
      if (late) return notStaged(late);
      await view.changes.restart();
      if (!(await passes())) return notStaged('the hooks do not all pass with them');
      const strays = [...pathsOf(await unstagedChanges(view.refresh()))].filter((path) => !this.unstaged.has(path));
      if (strays.length > 0) return notStaged(`${quoteSome(strays)} changed meanwhile`);
      await trial.keep();
      isKept = true;
      for (const path of paths) view.stagedFixes.add(path);
    } finally {
      if (!isKept) await trial.undo();
      view.refresh();
    }
    return { isStaged: true, fault: await view.emptiedCommit() };
  }

  private async refusalOf(paths: string[]): Promise<string | undefined> {
    const { repo } = this.view;
    const indexed = await indexByPath(repo);
    for (const path of paths) {
      const [file, entry] = [join(repo.root, path), indexed.get(path)];
      const stats = lstatOrNothing(file);
      if (!entry || !stats || stats.isDirectory()) return `a hook removed \`${path}\``;
      if (isBlank(file, stats.size) && /\S/.test((await readBlob(repo, entry.id)).toString('latin1')))
        return `a hook emptied \`${path}\``;
      // `git update-index` can corrupt a sparse index when it sets such an entry.
      if (this.view.shelf?.isOutsideCheckout(path)) return `\`${path}\` lies outside your sparse checkout`;
      const isSave = await this.isUsersSave(path);
      if (isSave === undefined)
        return `your unstaged changes to \`${path}\` are over ${MAX_DIFFERENCE_BYTES / 2 ** 20} MiB, which is too much to tell a fix from an editor's save`;
      if (isSave) return `\`${path}\` now has changes that you had left unstaged, as when an editor saves`;
    }
    return undefined;
  }

  private async isUsersSave(path: string): Promise<boolean | undefined> {
    const slots = this.view.shelf?.versionsOf(path);
    if (!slots) return false;
    const versions = { staged: slots.staged, shelved: slots.mine, now: slots.work };
    const areFiles = Object.values(versions).every((file) => lstatOrNothing(file)?.isFile());
    return areFiles && bringsBackUnstaged(versions, this.view.signal);
  }
}

function notStaged(reason: string): StagingOutcome {
  return { isStaged: false, fault: { message: `no fix is staged: ${reason}`, hint: '`git diff` shows what changed.' } };
}

function pathsOf(changes: { path: string }[]): Set<string> {
  return new Set(changes.map(({ path }) => path));
}

/** A formatter that has failed may still write a line ending. */
function isBlank(file: string, size: number): boolean {
  return size <= '\r\n'.length && !/\S/.test(textOrNothing(file) ?? '');
}
