import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import { type Choice, chooseTag, isFilteredOut, type Pin, type Tag } from './choose.ts';
import type { History } from './history.ts';
import type { UpdateSettings } from './settings.ts';

const SHORT_ID_LENGTH = 12;

/** A `rev`, and the tag that a `# frozen:` comment gives for it. */
export interface Revision {
  rev: string;
  frozen?: string | undefined;
}

/** What a revision must have: the configured hooks, or the base that is extended. */
export type Needs = { hookIds: string[] } | { path: string };

export interface Decision {
  to: Revision;
  /** The release that the pin moves to, if it moves to one. */
  release: Tag | undefined;
  heldBack?: Choice['heldBack'];
  /** The pin is a commit that no branch or tag of the repository leads to. */
  isImpostor: boolean;
  /** The tag filters leave the pin out, so it may move down. */
  isUnwanted: boolean;
}

/** Throws a `PrekError` if the best revision cannot be used. */
export async function decide(
  history: History,
  from: Revision,
  needs: Needs,
  settings: UpdateSettings,
  now: number,
): Promise<Decision> {
  const pin = await history.pin(from.rev);
  const isCommit = /^[\da-f]{7,64}$/i.test(from.rev) && !history.tags.some(({ name }) => name === from.rev);
  const isImpostor = isCommit && !(await history.isOnSomeRef(pin.commit));
  const claimed = history.tags.find(({ name, commit }) => name === from.frozen && commit === pin.commit);
  const named = claimed ? { ...pin, rev: claimed.name } : pin;

  const { tag, heldBack } = settings.bleedingEdge
    ? { tag: undefined, heldBack: undefined }
    : chooseTag(history.tags, named, { ...settings, now });
  // A repository with no releases at all is followed by its default branch.
  const followsHead = settings.bleedingEdge || (history.tags.length === 0 && settings.cooldownDays === 0);
  const isUnwanted = !followsHead && isFilteredOut(history.tags, named, settings.isWanted);
  const commit = followsHead ? await history.head() : tag?.commit;
  const staysFrozen = isCommit && from.frozen !== undefined && !settings.thaw;
  const decided = (to: Revision): Decision => ({
    to: staysFrozen ? markedFrozen(to) : to,
    release: tag?.commit === pin.commit ? undefined : tag,
    heldBack,
    isImpostor,
    isUnwanted,
  });
  if (commit === undefined) {
    if (!settings.thaw) return decided(restated(history.tags, pin, from, isCommit, settings.freeze));
    return decided({ rev: claimed?.name ?? from.rev });
  }

  if (commit !== pin.commit) await requireNeeds(history, commit, tag?.name ?? commit, needs);
  const name = tag?.name ?? tagAt(history.tags, commit);
  if (settings.freeze || staysFrozen) return decided({ rev: commit, frozen: name });
  return decided({ rev: followsHead ? commit : (name ?? commit) });
}

/** The comment is all that tells the next update to keep the pin frozen, so a commit with no tag names itself. */
function markedFrozen({ rev, frozen = rev.slice(0, SHORT_ID_LENGTH) }: Revision): Revision {
  return { rev, frozen };
}

/** The pin stays where it is, frozen if that is asked for, and with a comment that is true. */
function restated(tags: Tag[], { commit }: Pin, from: Revision, isCommit: boolean, freeze: boolean): Revision {
  if (!isCommit)
    return freeze && commit && tags.some(({ name }) => name === from.rev)
      ? { rev: commit, frozen: from.rev }
      : { rev: from.rev };
  if (tags.some((tag) => tag.name === from.frozen && tag.commit === commit)) return from;
  return { rev: from.rev, frozen: from.frozen !== undefined || freeze ? tagAt(tags, commit) : undefined };
}

/** The most specific one. */
function tagAt(tags: Tag[], commit: string | undefined): string | undefined {
  const dots = ({ name }: Tag): number => name.split('.').length;
  return tags.filter((tag) => tag.commit === commit).sort((a, b) => dots(b) - dots(a))[0]?.name;
}

async function requireNeeds(history: History, commit: string, name: string, needs: Needs): Promise<void> {
  const hint = 'Change the config to suit it, or pass over that release with `--exclude-tag`.';
  if ('path' in needs) {
    if (await history.hasFile(commit, needs.path)) return;
    throw new PrekError(`\`${name}\` lacks \`${needs.path}\``, { hint });
  }
  const ids = await history.hookIds(commit).catch((error: unknown) => {
    throw error instanceof PrekError ? new PrekError(`\`${name}\` cannot be used: ${error.message}`, { hint }) : error;
  });
  const missing = new Set(needs.hookIds.filter((id) => !ids.includes(id)));
  if (missing.size > 0)
    throw new PrekError(`\`${name}\` lacks the configured hook${missing.size > 1 ? 's' : ''} ${quoteAll(missing)}`, {
      hint,
    });
}
