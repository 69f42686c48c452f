// The first configs for a repository that has no hooks yet.
import { join } from 'node:path';
import { type Format, SAMPLE_REPOS } from '../../config/sample.ts';
import type { HookConfig } from '../../config/schema.ts';
import { splitNul } from '../../git/command.ts';
import type { Repository } from '../../git/repository.ts';
import { groupBy } from '../../support/collections.ts';
import { quoteAll } from '../../support/wording.ts';
import { configIn } from '../../workspace/root.ts';
import type { Draft, DraftRepo } from '../draft.ts';
import { builtinHooks } from './builtin-hooks.ts';
import { anyOf } from './patterns.ts';
import { place } from './placement.ts';
import { surveyOf } from './survey.ts';
import { usedTools } from './used-tools.ts';

const HEADER = 'Proposed by `prek init` for what is in this repository. Try it with `prek run --all-files`.';

/** The config for the top, and then one for each package whose tools that one cannot reach. */
export async function proposeDrafts(repo: Repository, format: Format): Promise<Draft[]> {
  const survey = await surveyOf(repo);
  const builtins = await builtinHooks(survey, new Set(splitNul(await repo.git(['ls-files', '-z']))), format);
  const { used, notes } = usedTools(survey);
  const placements = used.map((one) => place(one, used, survey));
  const placed = placements.flatMap(({ hooks }) => hooks);
  const byFolder = groupBy(placed, ({ folder }) => folder);
  const hooksIn = (folder: string): HookConfig[] => byFolder.get(folder)?.map(({ hook }) => hook) ?? [];
  const idsIn = (folder: string): string => quoteAll([...new Set(hooksIn(folder).map(({ id }) => id))]);
  const nested = [...byFolder.keys()].filter(Boolean).sort();
  const taken = nested.filter((folder) => configIn(join(repo.root, folder), () => {}));
  const free = nested.filter((folder) => !taken.includes(folder));

  const exclude = anyOf(placements.map((placement) => placement.exclude));
  const judgesMessage = used.some(({ tool }) => tool.stages?.includes('commit-msg'));
  const omissions = [
    ...builtins.notes,
    ...notes,
    ...taken.map((folder) => `${idsIn(folder)} in \`${folder}\`: that folder has a config already.`),
  ];
  const top: Draft = {
    project: '.',
    header: [
      HEADER,
      ...free.map((folder) => `The config in \`${folder}\` runs ${idsIn(folder)}.`),
      ...omissions.map((note) => `Left out ${note}`),
      ...(exclude ? ['`exclude` keeps `each` out of the folders that your own commands do not check.'] : []),
    ],
    settings: {
      ...(judgesMessage && { default_install_hook_types: ['pre-commit', 'commit-msg'] }),
      ...(exclude && { exclude }),
    },
    repos: [
      {
        comment: 'These need no set-up. `prek util list-builtins` shows more.',
        ...SAMPLE_REPOS[format],
        hooks: builtins.hooks,
      },
      ...toolsRepo(hooksIn('')),
    ],
  };
  const header = ['Proposed by `prek init`. The hooks of the config at the top run here too.'];
  return [
    top,
    ...free.map((folder) => ({
      project: folder.slice(0, -1),
      header,
      settings: {},
      repos: toolsRepo(hooksIn(folder)),
    })),
  ];
}

function toolsRepo(hooks: HookConfig[]): DraftRepo[] {
  const comment = "The project's own tools. `prek util list-tools` shows more.";
  return hooks.length > 0 ? [{ comment, repo: 'tools', hooks }] : [];
}
