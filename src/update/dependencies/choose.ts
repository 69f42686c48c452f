import { DAY_MS } from '../../support/clock.ts';
import { type Cutoff, takenFrom } from './cutoff.ts';
import type { Release, VersionOrder } from './ecosystem.ts';

export interface Choice {
  /** The pin's own version if it is to stay. */
  to: string;
  /** The best release that is too young. */
  heldBack?: HeldBack | undefined;
  /** The newest release, if the hook could not run it. */
  unfit?: Release | undefined;
  /** Set if the pin stays at a version that its publisher has withdrawn. */
  withdrawn?: Release['withdrawn'];
}

export interface HeldBack {
  version: string;
  date: Release['date'];
  /** Undefined if it has no date, or if waiting does not help. */
  eligibleAt: number | undefined;
  /** The installer's setting, if that holds it longer than the cooldown does. */
  cutoff?: Cutoff;
}

export function chooseRelease(
  from: string,
  releases: Release[],
  { compare, isPreRelease }: VersionOrder,
  { now, cooldownDays }: { now: number; cooldownDays: number },
): Choice {
  const newer = releases
    .filter(({ version, withdrawn }) => !withdrawn && !isPreRelease(version) && compare(version, from) > 0)
    .sort((a, b) => compare(b.version, a.version));
  const usable = newer.filter(({ unmetNeed }) => !unmetNeed);
  const eligibleAt = ({ date }: Release): number | undefined =>
    date === undefined ? undefined : date + cooldownDays * DAY_MS;
  const hasCooled = (release: Release): boolean => cooldownDays === 0 || (eligibleAt(release) ?? Infinity) <= now;
  const chosen = usable.find((release) => hasCooled(release) && !release.cutoff);
  const [best] = usable;
  return {
    to: chosen?.version ?? from,
    heldBack: best && best !== chosen ? longestHold(best, eligibleAt(best)) : undefined,
    unfit: newer[0] === best ? undefined : newer[0],
    withdrawn: chosen ? undefined : releases.find(({ version }) => compare(version, from) === 0)?.withdrawn,
  };
}

function longestHold({ version, date, cutoff }: Release, cooledAt: number | undefined): HeldBack {
  const takenAt = cutoff && takenFrom(date, cutoff);
  return cutoff && (takenAt ?? Infinity) >= (cooledAt ?? Infinity)
    ? { version, date, eligibleAt: takenAt, cutoff }
    : { version, date, eligibleAt: cooledAt };
}

/** For a pin that several hooks share: the releases that all can get, each as the worst off among them sees it. */
export function commonReleases([first = [], ...others]: Release[][], { compare }: VersionOrder): Release[] {
  return others.reduce(
    (common, releases) =>
      common.flatMap(({ version, date, withdrawn, unmetNeed, cutoff }) => {
        const same = releases.find((other) => compare(other.version, version) === 0);
        if (!same) return [];
        return {
          version,
          date: latestOf([date, same.date]),
          withdrawn: withdrawn ?? same.withdrawn,
          unmetNeed: unmetNeed ?? same.unmetNeed,
          cutoff: cutoff ?? same.cutoff,
        };
      }),
    first,
  );
}

/** Unknown if any of them is. */
export function latestOf(dates: Release['date'][]): Release['date'] {
  return dates.every((date) => date !== undefined) ? Math.max(...dates) : undefined;
}

export function dateIn(text: unknown): Release['date'] {
  return (typeof text === 'string' && Date.parse(text)) || undefined;
}
