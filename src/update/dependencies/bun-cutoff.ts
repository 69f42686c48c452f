// Which releases Bun would refuse for their age when it installs a hook. It does not heed npm's settings for this.
import { join } from 'node:path';
import { valueAt } from '../../config/document.ts';
import type { Hook } from '../../config/hook.ts';
import { readSource } from '../../config/source.ts';
import { isFile } from '../../support/disk.ts';
import { withOneSpelling } from '../../support/environment.ts';
import { isPast } from './cutoff.ts';
import { optionValues, type Pin, type Release } from './ecosystem.ts';
import { homeIn } from './python/settings.ts';

export async function withBunCutoff(releases: Release[], { name }: Pin, hook: Hook): Promise<Release[]> {
  const env = withOneSpelling({ ...process.env, ...hook.env });
  const file = [env.XDG_CONFIG_HOME, homeIn(env)].flatMap((at) => (at ? join(at, '.bunfig.toml') : [])).find(isFile);
  const table = file && valueAt((await readSource(file)).document.value, ['install']);
  const [seconds = valueAt(table, ['minimumReleaseAge'])] = optionValues(
    hook.additionalDependencies,
    '--minimum-release-age',
  ).slice(-1);
  const given = optionValues(hook.additionalDependencies, '--minimum-release-age-excludes');
  const exempt = given.length > 0 ? given.join().split(',') : [valueAt(table, ['minimumReleaseAgeExcludes'])].flat();
  const cutoff = { setting: "Bun's `minimumReleaseAge`", age: Number(seconds) * 1000 };
  if (!(cutoff.age > 0) || exempt.includes(name)) return releases;
  return releases.map((release) => (release.date && isPast(release.date, cutoff) ? { ...release, cutoff } : release));
}
