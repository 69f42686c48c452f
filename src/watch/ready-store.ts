// A round uses what the store has, and adds nothing to it: whoever clones or installs holds a lock that a commit waits for.
import type { Hook } from '../config/hook.ts';
import { type Build, type Recipe, Store } from '../store/store.ts';
import { PrekError } from '../support/errors.ts';
import { type ConfiguredHook, HookResolver, placeholderFor } from '../workspace/hooks.ts';

export class NotInStore extends PrekError {}

export class ReadyStore extends Store {
  override async obtain<Info>(recipe: Recipe<Info>): Promise<Build<Info>> {
    const build = await this.find(recipe);
    if (build) return build;
    throw new NotInStore(`\`prek watch\` leaves ${recipe.activity} to other commands`, {
      hint: 'Run `prek prepare-hooks`. The next save is then checked.',
    });
  }
}

/** A repository that is not cloned yet holds up no other hook. */
export class ReadyResolver extends HookResolver {
  readonly uncloned = new Set<ConfiguredHook>();

  override async resolve(entry: ConfiguredHook): Promise<Hook> {
    try {
      return await super.resolve(entry);
    } catch (error) {
      if (!(error instanceof NotInStore)) throw error;
      this.uncloned.add(entry);
      return placeholderFor(entry);
    }
  }
}
