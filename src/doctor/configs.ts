import { join } from 'node:path';
import { configFormatOf, tablesIn } from '../config/embedded.ts';
import { PYPROJECT } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { PrekError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { countOf } from '../support/wording.ts';
import type { LoaderOptions } from '../workspace/config-loader.ts';
import { resolveDependsOn } from '../workspace/depends-on.ts';
import { type LoadedProjects, loadEachProject } from '../workspace/load-each.ts';
import type { Findings } from './findings.ts';

export async function checkConfigs(
  repo: Repository,
  options: LoaderOptions & { cwd: string; configFile: string | undefined },
  findings: Findings,
): Promise<LoadedProjects> {
  // What `[tool.autohooks]` is warned of, an unknown mode or a mistyped key, changes which plugins run and where.
  const loaded = await loadEachProject(repo, options, (warning, site) =>
    site && configFormatOf(site.configFile) === 'autohooks' ? findings.fault(warning) : findings.warn(warning),
  );
  for (const error of loaded.errors) findings.fault(error);
  for (const project of loaded.projects) {
    await resolveDependsOn(repo, project).catch((error) => {
      if (!(error instanceof PrekError)) throw error;
      findings.fault(error);
    });
  }
  for (const { directory, configFile } of loaded.sites) {
    const pyproject = join(directory, PYPROJECT);
    const hasPlugins = tablesIn(pyproject).some(({ format }) => format === 'autohooks');
    if (!hasPlugins || configFormatOf(configFile) === 'autohooks') continue;
    const first = configFile === pyproject ? '[tool.prek]' : displayPath(configFile);
    findings.warn({
      message: `the plugins of \`${displayPath(pyproject)}\` do not run, because \`${first}\` comes first`,
      hint: 'Keep one of the two.',
    });
  }
  findings.summary = countOf(loaded.sites.length, 'project');
  return loaded;
}
