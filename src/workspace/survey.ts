import { loadConfig } from '../config/load.ts';
import type { Repository } from '../git/repository.ts';
import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { findSites } from './discover.ts';
import type { ProjectSite } from './root.ts';
import type { Project } from './workspace.ts';

export interface Survey {
  root: ProjectSite;
  sites: ProjectSite[];
  /** Those whose configs load, in report order. */
  projects: Project[];
  errors: PrekError[];
}

/** Reads every config of the workspace. Unlike a run, it goes on past one that is invalid. */
export async function surveyProjects(
  repo: Repository,
  options: { cwd: string; configFile?: string | undefined },
  warn: (warning: Diagnostic, site?: ProjectSite) => void,
): Promise<Survey> {
  const survey: Survey = { ...(await findSites(repo, options, warn)), projects: [], errors: [] };
  for (const site of survey.sites) {
    const warnOfSite: Warn = (warning) => warn(warning, site);
    try {
      survey.projects.push({ ...site, config: await loadConfig(site.configFile, warnOfSite) });
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      survey.errors.push(error);
    }
  }
  return survey;
}
