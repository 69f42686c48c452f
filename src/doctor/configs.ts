import { join } from 'node:path';
import { autohooksTableOf, isPyproject, PYPROJECT } from '../config/pyproject.ts';
import type { Repository } from '../git/repository.ts';
import { displayPath } from '../support/paths.ts';
import { countOf } from '../support/wording.ts';
import { type Survey, surveyProjects } from '../workspace/survey.ts';
import type { Findings } from './findings.ts';

export async function checkConfigs(
  repo: Repository,
  options: { cwd: string; configFile: string | undefined },
  findings: Findings,
): Promise<Survey> {
  // What a pyproject.toml is warned of, an unknown mode or a mistyped key, changes which plugins run and where.
  const survey = await surveyProjects(repo, options, (warning, site) =>
    site && isPyproject(site.configFile) ? findings.fault(warning) : findings.warn(warning),
  );
  for (const error of survey.errors) findings.fault(error);
  for (const { directory, configFile } of survey.sites) {
    const pyproject = join(directory, PYPROJECT);
    if (isPyproject(configFile) || autohooksTableOf(pyproject) === undefined) continue;
    findings.warn({
      message: `the plugins of \`${displayPath(pyproject)}\` do not run, because \`${displayPath(configFile)}\` comes first`,
      hint: 'Keep one of the two.',
    });
  }
  findings.summary = countOf(survey.sites.length, 'project');
  return survey;
}
