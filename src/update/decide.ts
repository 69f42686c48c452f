import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import { type Choice, chooseTag, type Pin, type Tag } from './choose.ts';
import type { UpdateSettings } from './settings.ts';
import type { Survey } from './survey.ts';

/** A `rev`, and the tag that a `# frozen:` comment gives for it. */
export interface Revision {
  rev: string;
  frozen?: string | undefined;
}

export interface Decision {
  to: Revision;
  heldBack?: Choice['heldBack'];
  /** The pin is a commit that no branch or tag of the repository leads to. */
  isImpostor: boolean;
}

/** Throws a `PrekError` if the best revision cannot be used. */
export async function decide(
  survey: Survey,
  from: Revision,
  hookIds: string[],
  settings: UpdateSettings,
  now: number,
): Promise<Decision> {
  const pin = await survey.pin(from.rev);
  const isCommit = /^[\da-f]{7,64}$/i.test(from.rev) && !survey.tags.some(({ name }) => name === from.rev);
  const isImpostor = isCommit && !(await survey.isOnSomeRef(pin.commit));
  const claimed = survey.tags.find(({ name, commit }) => name === from.frozen && commit === pin.commit);

  const { tag, heldBack } = settings.bleedingEdge
    ? { tag: undefined, heldBack: undefined }
    : chooseTag(survey.tags, claimed ? { ...pin, rev: claimed.name } : pin, { ...settings, now });
  // A repository with no releases at all is followed by its default branch.
  const followsHead = settings.bleedingEdge || (survey.tags.length === 0 && settings.cooldownDays === 0);
  const commit = followsHead ? await survey.head() : tag?.commit;
  if (commit === undefined)
    return { to: restated(survey.tags, pin, from, isCommit, settings.freeze), heldBack, isImpostor };

  if (commit !== pin.commit) await requireHooks(survey, commit, tag?.name ?? commit, hookIds);
  const name = tag?.name ?? tagAt(survey.tags, commit);
  const to = settings.freeze ? { rev: commit, frozen: name } : { rev: followsHead ? commit : (name ?? commit) };
  return { to, heldBack, isImpostor };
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

async function requireHooks(survey: Survey, commit: string, name: string, wanted: string[]): Promise<void> {
  const hint = 'Change the config to suit it, or pass over that release with `--exclude-tag`.';
  const ids = await survey.hookIds(commit).catch((error: unknown) => {
    throw error instanceof PrekError ? new PrekError(`\`${name}\` cannot be used: ${error.message}`, { hint }) : error;
  });
  const missing = new Set(wanted.filter((id) => !ids.includes(id)));
  if (missing.size > 0)
    throw new PrekError(`\`${name}\` lacks the configured hook${missing.size > 1 ? 's' : ''} ${quoteAll(missing)}`, {
      hint,
    });
}
