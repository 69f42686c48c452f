// The first config for a repository that has no hooks yet.
import { type Format, SAMPLE_REPOS } from '../../config/sample.ts';
import type { HookConfig } from '../../config/schema.ts';
import { splitNul } from '../../git/command.ts';
import type { Repository } from '../../git/repository.ts';
import type { Draft, DraftRepo } from '../draft.ts';
import { builtinHooks } from './builtin-hooks.ts';
import { ownCommands } from './own-commands.ts';
import { place } from './placement.ts';
import { surveyOf } from './survey.ts';
import { usedTools } from './used-tools.ts';

const HEADER = 'Proposed by `prek init` for what is in this repository. Try it with `prek run --all-files`.';

export async function proposeDraft(repo: Repository, format: Format): Promise<Draft> {
  const survey = await surveyOf(repo);
  const builtins = await builtinHooks(survey, new Set(splitNul(await repo.git(['ls-files', '-z']))), format);
  const { used, notes } = usedTools(survey, ownCommands(survey));
  const placements = used.map((one) => place(one, survey));
  const omissions = [...builtins.notes, ...notes, ...placements.flatMap((placement) => placement.notes)];
  const judgesMessage = used.some(({ tool }) => tool.stages?.includes('commit-msg'));
  return {
    project: '.',
    header: [HEADER, ...omissions.map((note) => `Left out ${note}`)],
    settings: judgesMessage ? { default_install_hook_types: ['pre-commit', 'commit-msg'] } : {},
    repos: [
      {
        comment: 'These need no set-up. `prek util list-builtins` shows more.',
        ...SAMPLE_REPOS[format],
        hooks: builtins.hooks,
      },
      ...toolsRepo(placements.flatMap(({ hooks }) => hooks)),
    ],
  };
}

function toolsRepo(hooks: HookConfig[]): DraftRepo[] {
  const comment = "The project's own tools. `prek util list-tools` shows more.";
  return hooks.length > 0 ? [{ comment, repo: 'tools', hooks }] : [];
}
