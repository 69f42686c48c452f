import { resolve } from 'node:path';
import type { ConfigReview, UselessExclude } from '../builtins/builtin.ts';
import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import { compilePattern, type FilePattern, pathFilter } from '../files/pattern.ts';
import { trackedFiles } from '../files/sources.ts';
import type { Repository } from '../git/repository.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { Project } from '../workspace/workspace.ts';
import { filesForHook, type ProjectFile } from './filter.ts';
import { relativeTo } from './plan.ts';

export interface ReviewInput {
  repo: Repository;
  projects: Project[];
  /** Every hook of a project, selected or not. */
  hooksOf(project: Project): Promise<Hook[]>;
}

/** Answers the meta hooks of `owner`. They judge its config against all tracked files, whatever the run's files are. */
export function reviewConfigs({ repo, projects, hooksOf }: ReviewInput, owner: Project): ConfigReview {
  const filesOf = async (project: Project, stopAtOrphans: boolean): Promise<ProjectFile[]> => {
    const deal = async () => dealToProjects(projects, await trackedFiles(repo), stopAtOrphans);
    return relativeTo(project, (await repo.remember(`files of projects ${stopAtOrphans}`, deal)).get(project) ?? []);
  };
  const visibleFiles = async (project: Project): Promise<ProjectFile[]> => {
    const isVisible = pathFilter(project.config);
    return (await filesOf(project, true)).filter(({ name }) => isVisible(name));
  };
  const forEachProject = async <T>(configFiles: string[], check: (project: Project) => Promise<T[]>): Promise<T[]> => {
    const named = projects.filter(({ configFile }) =>
      configFiles.some((file) => resolve(owner.directory, file) === configFile),
    );
    return (await Promise.all((named.length > 0 ? named : [owner]).map(check))).flat();
  };

  return {
    idleHooks: (configFiles) =>
      forEachProject(configFiles, async (project) => {
        const files = await visibleFiles(project);
        const hooks = await hooksOf(project);
        return hooks.filter((hook) => needsFiles(hook) && filesForHook(hook, files).length === 0).map(({ id }) => id);
      }),

    uselessExcludes: (configFiles) =>
      forEachProject(configFiles, async (project) => {
        const { exclude, repos } = project.config;
        const files = await visibleFiles(project);
        const everything = (await filesOf(project, false)).map(({ name }) => name);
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
          const filters = { files: include, exclude: undefined, types, typesOr: types_or, excludeTypes: exclude_types };
          if (pattern !== undefined && isUseless(pattern, filesForHook(filters, files)))
            useless.push({ hook: id, pattern });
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
