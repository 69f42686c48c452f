// What every kind of journal needs when its versions come back.
import type { Repository } from '../../git/repository.ts';
import { mayHaveSurvivors } from '../../process/tree.ts';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { quoteSome } from '../../support/wording.ts';
import { statOf } from './disk.ts';
import { Keeper } from './keeper.ts';
import { mend, unseal } from './seal.ts';
import type { Version } from './versions.ts';

export class Restoring {
  /** Takes the versions that lose a conflict. */
  readonly losers: Keeper;
  /** The paths whose versions were changed on the shelf, beyond repair. */
  readonly damaged = new Set<string>();
  /** Says where the copies are that guard against a hook which is still at work. */
  copiesNote: string | undefined;

  constructor(
    readonly repo: Repository,
    /** The journal's. */
    readonly folder: string,
    /** The run is long dead, so a changed file is most likely the user's newer work rather than a hook's. */
    readonly isRecovery: boolean,
    /** For what the user must not miss. */
    readonly alert: Warn,
  ) {
    this.losers = new Keeper(repo, 'kept');
  }

  /** Makes the versions ready to go back into the work tree. */
  open(versions: Version[]): void {
    this.unseal(versions);
    if (!this.isRecovery && !mayHaveSurvivors()) return;
    this.keepCopies(versions.filter(({ file }) => statOf(file)));
    if (this.copiesNote && !this.isRecovery)
      this.alert({ message: 'could not make sure that every process of the hooks has ended', hint: this.copiesNote });
  }

  unseal(versions: Version[]): void {
    this.mend(versions);
    for (const { file } of versions) unseal(file);
  }

  /** Undoes what was done to the versions on the shelf, and says so. */
  mend(versions: Version[]): void {
    const repaired: string[] = [];
    for (const { file, path } of versions) {
      const condition = mend(file, (changed) => this.losers.take(changed, path));
      if (condition === 'repaired') repaired.push(path);
      if (condition === 'damaged' && statOf(file)) this.damaged.add(path);
    }
    const advice = 'Keep hooks that search or walk the work tree out of `.git`.';
    if (repaired.length > 0) {
      const where = this.losers.versions.length > 0 ? displayPath(this.losers.folder) : undefined;
      this.alert({
        message: `something changed your version of ${quoteSome(repaired)} on the shelf; that is undone`,
        hint: where ? `What it had become is kept in \`${where}\`. ${advice}` : advice,
      });
    }
    if (this.damaged.size > 0)
      this.alert({
        message: `something changed your version of ${quoteSome([...this.damaged])} on the shelf, and that cannot be undone`,
        hint: advice,
      });
  }

  /** For the end of a run, which must not pass if the user's work is not what it was. */
  refuseDamage(): void {
    if (this.damaged.size === 0) return;
    throw new PrekError(`your uncommitted changes to ${quoteSome([...this.damaged])} may not be as you left them`, {
      hint: 'Look them over. If your editor still has them, save them again from there.',
    });
  }

  /** No system shows every process that a hook left behind, and one may write over a file after it has come back. */
  private keepCopies(versions: Version[]): void {
    const copies = new Keeper(this.repo, 'recovered');
    try {
      for (const { file, path } of versions) copies.copy(file, path);
      if (copies.versions.length > 0)
        this.copiesNote = `In case a hook is still at work, copies of your versions ${copies.whereabouts}`;
    } catch (error) {
      // Giving the files back needs no space, and matters more.
      copies.drop(new Set(copies.versions));
      this.alert({ message: `cannot keep a copy of your files in case a hook is still at work: ${reasonOf(error)}` });
    }
  }
}
