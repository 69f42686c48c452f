// A first config for a repository that has no hooks yet.

import { type Format, SAMPLE_HOOKS, SAMPLE_REPOS } from '../config/sample.ts';
import { splitNul } from '../git/command.ts';
import type { Repository } from '../git/repository.ts';
import { toolById } from '../tools/table.ts';
import type { Draft } from './draft.ts';
import { usedTools } from './used-tools.ts';

/** Files that allow comments, whatever their extension says. */
const JSON_WITH_COMMENTS = String.raw`(^|/)([jt]sconfig[^/]*|\.eslintrc|\.?devcontainer|\.vscode/[^/]*|turbo|deno)\.json$`;
const BUILTINS_BY_FILE: [RegExp, { id: string; exclude?: string }][] = [
  [/\.json$/, { id: 'check-json' }],
  [/\.toml$/, { id: 'check-toml' }],
  [/\.xml$/, { id: 'check-xml' }],
];

export async function proposeDraft(repo: Repository, format: Format): Promise<Draft> {
  const paths = splitNul(await repo.git(['ls-files', '-z', '--cached', '--others', '--exclude-standard']));
  const has = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  const byFile = BUILTINS_BY_FILE.filter(([pattern]) => has(pattern)).map(([, hook]) =>
    hook.id === 'check-json' && has(new RegExp(JSON_WITH_COMMENTS)) ? { ...hook, exclude: JSON_WITH_COMMENTS } : hook,
  );
  const tools = usedTools(repo.root, paths);
  const judgesMessage = tools.some(({ id }) => toolById(id)?.stages?.includes('commit-msg'));
  const builtins = {
    comment: 'These need no set-up. `prek util list-builtins` shows more.',
    ...SAMPLE_REPOS[format],
    hooks: [...SAMPLE_HOOKS.map((id) => ({ id })), ...byFile],
  };
  return {
    project: '.',
    header: ['Proposed by `prek init` for what is in this repository. Try it with `prek run --all-files`.'],
    settings: judgesMessage ? { default_install_hook_types: ['pre-commit', 'commit-msg'] } : {},
    repos: [
      builtins,
      ...(tools.length > 0
        ? [{ comment: "The project's own tools. `prek util list-tools` shows more.", repo: 'tools', hooks: tools }]
        : []),
    ],
  };
}
