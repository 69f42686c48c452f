import { programsOnPath } from '../../../languages/kit/programs.ts';
import { groupBy } from '../../../support/collections.ts';
import { withOneSpelling } from '../../../support/environment.ts';
import { PrekError } from '../../../support/errors.ts';
import { latestOf } from '../choose.ts';
import { type Cutoff, isPast } from '../cutoff.ts';
import type { Ask, Ecosystem, Release } from '../ecosystem.ts';
import { cutoffFor } from './cutoff.ts';
import { chooseIndexes } from './indexes.ts';
import { normalizedName, pythonFor, pythonPinIn } from './requirement.ts';
import { type Distribution, fetchDistributions } from './simple-api.ts';
import { compareVersions, isPreRelease, satisfies } from './versions.ts';

/** `cutoff` is set if the installer would refuse the file. */
type Offer = Distribution & { cutoff?: Cutoff };

export function pythonEcosystem(ask: Ask): Ecosystem {
  const installer = programsOnPath('uv').length > 0 ? 'uv' : 'pip';
  return {
    pinIn: pythonPinIn,
    compare: compareVersions,
    isPreRelease,

    async releasesOf({ name, version }, { hook, item, runtime }) {
      const env = withOneSpelling({ ...process.env, ...hook.env });
      const { indexes, stopsAtFirst } = await chooseIndexes(installer, hook.additionalDependencies, env);
      const found: Offer[] = [];
      for (const index of indexes) {
        // One that fails is not passed over: the next may have a stranger's package of the same name.
        const listed = await ask([index, name], (signal) => fetchDistributions(index, name, signal));
        const cutoff = await cutoffFor(installer, { name, indexUrl: index.url }, hook.additionalDependencies, env);
        found.push(...(listed ?? []).map((file) => withCutoff(file, cutoff)));
        if (stopsAtFirst && listed) break;
      }
      if (found.length > 0) return releasesAmong(found, version, pythonFor(item, runtime));
      throw new PrekError(`found no release of \`${name}\` at ${indexes.map(({ url }) => url).join(' or ')}`, {
        hint: 'Check the name, and the address of the index.',
      });
    },
  };
}

/** Under a cutoff, both installers refuse a file that has no date. */
function withCutoff(file: Distribution, cutoff: Cutoff | undefined): Offer {
  return cutoff && (file.date === undefined || isPast(file.date, cutoff)) ? { ...file, cutoff } : file;
}

/** A pin with a local label, such as `+cpu`, keeps it. One without takes any, as it does for pip. */
export function releasesAmong(files: Offer[], pinned: string, python: string | undefined): Release[] {
  const labelOf = (version: string): string => normalizedName(version.split('+')[1] ?? '');
  const label = labelOf(pinned);
  const matching = label
    ? files.filter(({ version }) => labelOf(version) === label)
    : files.map((file) => ({ ...file, version: file.version.replace(/\+.*/, '') }));
  const relevant = matching.filter(({ version }) => compareVersions(version, pinned) >= 0);
  // `1.0` and `1.0.0` are one release.
  const spellings = [...new Set(relevant.map(({ version }) => version))];
  const firstSpelling = (version: string): string =>
    spellings.find((other) => compareVersions(other, version) === 0) ?? version;

  return [...groupBy(relevant, ({ version }) => firstSpelling(version))].map(([version, all]) => {
    const offered = all.filter(({ isYanked }) => !isYanked);
    const suits = !python || offered.some(({ requiresPython }) => satisfies(python, requiresPython));
    return {
      version,
      // An install may take any of the files, so the release is as young as its last.
      date: latestOf(offered.map(({ date }) => date)),
      cutoff: offered.find(({ cutoff }) => cutoff)?.cutoff,
      withdrawn: offered.length === 0 ? 'yanked' : undefined,
      unmetNeed: suits ? undefined : offered[0] && `Python ${offered[0].requiresPython}`,
    };
  });
}
