import { resolve } from 'node:path';
import type { ConfigReview, UselessExclude } from '../builtins/builtin.ts';
import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import { compilePattern, type FilePattern } from '../files/pattern.ts';
import type { Repository } from '../git/repository.ts';
import { filesUnder, filesVisibleTo } from '../workspace/tracked-files.ts';
import type { Project } from '../workspace/workspace.ts';

export interface ReviewInput {
  repo: Repository;
  projects: Project[];
  /** Every hook of a project, selected or not. */
  hooksOf(project: Project): Promise<Hook[]>;
}

/** Answers the meta hooks of `owner`. They judge its config against all tracked files, whatever the run's files are. */
export function reviewConfigs({ repo, projects, hooksOf }: ReviewInput, owner: Project): ConfigReview {
  const forEachProject = async <T>(configFiles: string[], check: (project: Project) => Promise<T[]>): Promise<T[]> => {
    const named = projects.filter(({ configFile }) =>
      configFiles.some((file) => resolve(owner.directory, file) === configFile),
    );
    return (await Promise.all((named.length > 0 ? named : [owner]).map(check))).flat();
  };

  return {
    idleHooks: (configFiles) =>
      forEachProject(configFiles, async (project) => {
        const files = await filesVisibleTo(repo, projects, project);
        const hooks = await hooksOf(project);
        return hooks.filter((hook) => needsFiles(hook) && files.matching(hook).length === 0).map(({ id }) => id);
      }),

    uselessExcludes: (configFiles) =>
      forEachProject(configFiles, async (project) => {
        const { exclude, repos } = project.config;
        const files = await filesVisibleTo(repo, projects, project);
        const everything = (await filesUnder(repo, projects, project)).names;
        const useless: UselessExclude[] = isUseless(exclude, everything) ? [{ pattern: exclude }] : [];
        // As in pre-commit, only what the config itself says counts, so no hook repository is needed.
        for (const {
          id,
          exclude: pattern,
          types = [],
          types_or = [],
          exclude_types = [],
          files: include,
        } of repos.flatMap(({ hooks }) => hooks)) {
          const filters = {
            id,
            files: include,
            exclude: undefined,
            types,
            typesOr: types_or,
            excludeTypes: exclude_types,
          };
          if (pattern !== undefined && isUseless(pattern, files.matching(filters))) useless.push({ hook: id, pattern });
        }
        return useless;
      }),
  };
}

/** A hook that only forbids files is meant to match none. */
function needsFiles({ alwaysRun, language, source }: Hook): boolean {
  return !alwaysRun && language !== 'fail' && !(source.kind === 'builtin' && builtinById(source.id).forbidsItsFiles);
}

/** `^$` is how a config says "exclude nothing". */
function isUseless(pattern: FilePattern | undefined, names: string[]): pattern is FilePattern {
  return pattern !== undefined && pattern !== '^$' && !names.some(compilePattern(pattern));
}
