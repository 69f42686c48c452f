// Which pins are the user's to move, and by whose settings.
import { realpathSync } from 'node:fs';
import type { Origin } from '../config/source.ts';
import type { RepoRequest } from '../store/hook-repos.ts';
import { groupBy } from '../support/collections.ts';
import { configuredRepos } from '../workspace/hooks.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Needs } from './decide.ts';
import { isChosenRepo, type UpdateFlags } from './settings.ts';

export interface Target {
  repo: RepoRequest;
  project: Project;
  needs: Needs;
}

interface UpdateScope {
  project: Project;
  /** Whether what is written there may be edited on this project's account. */
  owns(origin: Origin): boolean;
}

/**
 * Shared files are judged as if there were no personal config, which answers for itself alone.
 * Another repository's files are its owner's.
 */
export function scopesOf(project: Project): UpdateScope[] {
  const personal = project.config.provenance?.personal;
  return [
    { project: personal ? { ...project, config: personal.shared } : project, owns: ({ clone }) => !clone },
    ...(personal ? [{ project, owns: ({ file }: Origin) => file === personal.file }] : []),
  ];
}

/** Projects that share a file share its `rev`, which must then suit all their hooks. The shallowest one's settings apply. */
export function chooseTargets(projects: Project[], flags: UpdateFlags): Target[] {
  const all = projects
    .flatMap(scopesOf)
    .flatMap(({ project, owns }) => pinsOf(project).filter(({ repo }) => owns(repo.origin)));
  const chosen = all.filter(({ repo }) => isChosenRepo(repo.url, flags));
  const shared = groupBy(chosen, ({ repo: { origin } }) => JSON.stringify([realpathSync(origin.file), origin.path]));
  return [...shared.values()].map((same) => {
    const last = same.at(-1) as Target;
    return 'path' in last.needs
      ? last
      : { ...last, needs: { hookIds: same.flatMap(({ needs }) => ('hookIds' in needs ? needs.hookIds : [])) } };
  });
}

export function pinsOf(project: Project): Target[] {
  const bases = project.config.provenance?.remotes ?? [];
  return [
    ...bases.map(({ url, rev, origin, path }) => ({ repo: { url, rev, origin }, project, needs: { path } })),
    ...configuredRepos(project).flatMap(({ repo, hooks }) =>
      repo.rev ? { repo, project, needs: { hookIds: hooks.map(({ id }) => id) } } : [],
    ),
  ];
}
