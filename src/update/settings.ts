import type { Config, UpdateConfig } from '../config/schema.ts';
import { compileGlobs } from '../files/glob.ts';

export interface UpdateFlags {
  onlyRepos: string[];
  exceptRepos: string[];
  dependencies?: boolean;
  bleedingEdge?: boolean;
  freeze?: boolean | undefined;
  cooldownDays?: number | undefined;
  includeTags?: string[];
  excludeTags?: string[];
  /** Pairs of a repository and a glob. */
  repoIncludeTags?: [string, string][];
  repoExcludeTags?: [string, string][];
}

export interface UpdateSettings {
  bleedingEdge: boolean;
  freeze: boolean;
  /** Only `--no-freeze` turns a frozen pin back into a tag. */
  thaw: boolean;
  cooldownDays: number;
  isWanted(tag: string): boolean;
}

/** Each setting comes from the flags, then the project, then the user's global config. */
export function settingsFor(url: string, flags: UpdateFlags, config: Config, global: UpdateConfig): UpdateSettings {
  const project = updateTableOf(config);
  const own = Object.hasOwn(project.repos ?? {}, url) ? project.repos?.[url] : undefined;
  const given = (globs: string[] | undefined): string[] | undefined => (globs?.length ? globs : undefined);
  const forRepo = (pairs: [string, string][] = []): string[] =>
    pairs.filter(([repo]) => repo === url).map(([, glob]) => glob);
  const configured = (key: 'include_tags' | 'exclude_tags'): string[] =>
    [own?.[key] ?? project[key] ?? global[key] ?? []].flat();

  const include = given(forRepo(flags.repoIncludeTags)) ?? given(flags.includeTags) ?? configured('include_tags');
  const exclude = [...(given(flags.excludeTags) ?? configured('exclude_tags')), ...forRepo(flags.repoExcludeTags)];
  const [isIncluded, isExcluded] = [compileGlobs(include), compileGlobs(exclude)];
  return {
    bleedingEdge: flags.bleedingEdge ?? false,
    freeze: flags.freeze ?? project.freeze ?? global.freeze ?? false,
    thaw: flags.freeze === false,
    cooldownDays: flags.cooldownDays ?? project.cooldown_days ?? global.cooldown_days ?? 0,
    isWanted: (tag) => (include.length === 0 || isIncluded(tag)) && !isExcluded(tag),
  };
}

export function updateTableOf(config: Config): UpdateConfig {
  return config.update ?? config.auto_update ?? {};
}

/** By `--repo` and `--exclude-repo`. */
export function isChosenRepo(url: string, { onlyRepos, exceptRepos }: UpdateFlags): boolean {
  return (onlyRepos.length === 0 || onlyRepos.includes(url)) && !exceptRepos.includes(url);
}
