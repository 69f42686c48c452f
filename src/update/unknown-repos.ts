import type { Warn } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { didYouMean } from '../support/suggest.ts';
import type { Project } from '../workspace/workspace.ts';
import { type UpdateFlags, updateTableOf } from './settings.ts';
import { pinsOf } from './targets.ts';

/** A mistyped address would otherwise drop its filter in silence. */
export async function warnOfUnknownRepos(projects: Project[], flags: UpdateFlags, warn: Warn): Promise<void> {
  const check = async (named: string[], known: string[], message: (url: string) => string): Promise<void> => {
    for (const url of new Set(named))
      if (!known.includes(url)) warn({ message: message(url), hint: await didYouMean(url, known) });
  };
  const everywhere = projects.flatMap(urlsOf);
  const { onlyRepos, exceptRepos, repoIncludeTags = [], repoExcludeTags = [] } = flags;
  await check(
    [...onlyRepos, ...exceptRepos, ...[...repoIncludeTags, ...repoExcludeTags].map(([url]) => url)],
    flags.dependencies ? [...everywhere, 'local'] : everywhere,
    (url) => `no config has the repository \`${url}\``,
  );
  for (const project of projects) {
    const { config, configFile } = project;
    // Another repository's base has settings for projects that are not here at all.
    if (config.provenance?.hasRemoteUpdate) continue;
    await check(
      Object.keys(updateTableOf(config).repos ?? {}),
      // A shared base may hold settings for what only its other projects use.
      config.provenance?.bases.length ? everywhere : urlsOf(project),
      (url) => `\`${displayPath(configFile)}\` has update settings for \`${url}\`, but no such repository`,
    );
  }
}

function urlsOf(project: Project): string[] {
  return pinsOf(project).map(({ repo }) => repo.url);
}
