import { DAY_MS } from '../support/clock.ts';
import { compareVersions, parseVersion, type Version } from './versions.ts';

export interface Tag {
  name: string;
  commit: string;
  /** In milliseconds: when an annotated tag was made, or a lightweight tag's commit. */
  date: number;
}

export interface Pin {
  rev: string;
  /** Undefined if the repository does not know it. */
  commit: string | undefined;
  /** The names of the tags in its history. Empty for a branch, which is to be replaced by a release. */
  history: Set<string>;
}

export interface Rules {
  now: number;
  cooldownDays: number;
  isWanted(name: string): boolean;
}

export interface Choice {
  /** May be the pin's own tag. Undefined if the pin is to stay as it is. */
  tag: Tag | undefined;
  /** The best release that is newer still, but too young. */
  heldBack?: { tag: Tag; eligibleAt: number };
}

type Release = Tag & { version: Version };

export function chooseTag(tags: Tag[], pin: Pin, { now, cooldownDays, isWanted }: Rules): Choice {
  const mayGoBack = isFilteredOut(tags, pin, isWanted);
  const wanted = tags.filter(
    ({ name, commit }) => isWanted(name) && (mayGoBack || commit === pin.commit || !pin.history.has(name)),
  );
  const ranked = rankByVersion(tags, wanted, pin, mayGoBack) ?? rankByDate(tags, wanted, mayGoBack ? undefined : pin);
  const eligibleAt = ({ date }: Tag): number => date + cooldownDays * DAY_MS;
  const tag = ranked.find((candidate) => cooldownDays === 0 || eligibleAt(candidate) <= now);
  const [best] = ranked;
  return best && best !== tag && best.commit !== pin.commit
    ? { tag, heldBack: { tag: best, eligibleAt: eligibleAt(best) } }
    : { tag };
}

/** A commit or a branch goes by the tags that stand at it. If there are none, the filters say nothing about it. */
export function isFilteredOut(tags: Tag[], pin: Pin, isWanted: Rules['isWanted']): boolean {
  if (pin.commit === undefined || tags.some(({ name }) => name === pin.rev)) return !isWanted(pin.rev);
  const here = tags.filter(({ commit }) => commit === pin.commit);
  return here.length > 0 && !here.some(({ name }) => isWanted(name));
}

/** The wanted releases that may follow the pin, best first. Undefined where the tags are not versions. */
function rankByVersion(all: Tag[], wanted: Tag[], pin: Pin, mayGoBack: boolean): Tag[] | undefined {
  const releases = releasesAmong(all);
  const names = new Set(wanted.map(({ name }) => name));
  const candidates = releases.filter(({ name }) => names.has(name));
  const current = currentVersion(releases, pin);
  const floor = mayGoBack ? undefined : current;
  if (!floor && candidates.length === 0) return undefined;

  const newest = candidates.toSorted((a, b) => b.date - a.date)[0];
  const isOnOffer = (family: string | undefined): boolean =>
    candidates.some(({ version }) => version.family === family);
  const family = floor?.family ?? [current?.family, '', newest?.version.family].find(isOnOffer);
  const ahead = candidates.filter(
    ({ version }) => version.family === family && (!floor || compareVersions(version, floor) >= 0),
  );
  const isStable = ({ version }: Release): number => Number(version.phase >= 0);
  const staysStable = current !== undefined && current.phase >= 0 && (!mayGoBack || ahead.some(isStable));
  // The spelling of the pin breaks a tie, so that `v1.2` does not flip to `1.2`.
  const likePin = ({ name }: Tag): number => Number(name === pin.rev) + Number(name[0] === pin.rev[0]);
  return ahead
    .filter((release) => isStable(release) || !staysStable)
    .sort((a, b) => isStable(b) - isStable(a) || compareVersions(b.version, a.version) || likePin(b) - likePin(a));
}

/** The pin's own version; for a commit or a floating tag, that of the best release at or before it. */
function currentVersion(releases: Release[], pin: Pin): Version | undefined {
  const exact = releases.find(({ name }) => name === pin.rev);
  if (exact) return exact.version;
  const named = /^[\da-f]{7,}$/.test(pin.rev) && pin.commit?.startsWith(pin.rev) ? undefined : parseVersion(pin.rev);
  const related = releases.filter(({ version }) => !named || version.family === named.family);
  const here = related.filter(({ commit }) => commit === pin.commit);
  const behind = related.filter(({ name, version }) => pin.history.has(name) && version.phase >= 0);
  const pool = here.length > 0 ? here : behind;
  const plain = pool.filter(({ version }) => version.family === '');
  const latest = (plain.length > 0 ? plain : pool).toSorted((a, b) => b.date - a.date)[0];
  const family = pool.filter(({ version }) => version.family === latest?.version.family);
  return (
    family
      .map(({ version }) => version)
      .sort(compareVersions)
      .at(-1) ?? named
  );
}

/** The version tags, less floating ones such as `v1` beside `v1.2.3`. */
function releasesAmong(tags: Tag[]): Release[] {
  const releases = tags.flatMap((tag) =>
    [parseVersion(tag.name)].flatMap((version) => (version ? { ...tag, version } : [])),
  );
  const covered = new Set<string>();
  const key = ({ family, numbers }: Version, length: number, commit: string): string =>
    JSON.stringify([family, numbers.slice(0, length), length > 1 && commit]);
  for (const { version, commit } of releases) {
    for (let length = 1; length < version.numbers.length; length++) covered.add(key(version, length, commit));
  }
  return releases.filter(({ version, commit }) => !covered.has(key(version, version.numbers.length, commit)));
}

function rankByDate(all: Tag[], wanted: Tag[], floor: Pin | undefined): Tag[] {
  const since = all.find(({ name }) => name === floor?.rev)?.date ?? -1;
  return wanted.filter(({ date, name }) => date > since || name === floor?.rev).sort((a, b) => b.date - a.date);
}
