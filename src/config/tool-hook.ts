// The hooks of `repo: tools`: a row of the table, with what the config says laid over it.
import { TOOLS, toolById } from '../tools/table.ts';
import { FILE_STAGES, isToldToWrite, type Tool } from '../tools/tool.ts';
import type { Problem } from './conform.ts';
import { buildHook, type Hook, type HookEntry } from './hook.ts';
import { currentLanguageName, currentStageName } from './names.ts';
import type { HookConfig } from './schema.ts';

/**
 * With their own `entry`, these keep what they judge and when, but nothing that rests on the row's command. Any other id
 * with an `entry` gets nothing from a row, since a new row must not change a config that already uses its id.
 */
const KEPT_UNDER_ENTRY =
  `biome black clang-format clippy codespell commitlint eslint flake8 gofmt isort markdownlint mypy
  oxlint prettier ruff ruff-format rustfmt shellcheck shfmt stylelint tsc yamllint`.split(/\s+/);

export function buildToolHook(entry: HookEntry): Hook {
  const { id, entry: ownEntry } = entry.settings;
  const tool = ownEntry === undefined || KEPT_UNDER_ENTRY.includes(id) ? toolById(id) : undefined;
  const source = { kind: 'tool', tool, hasOwnEntry: ownEntry !== undefined } as const;
  const stages = entry.settings.stages?.length ? entry.settings.stages : stagesOf(tool, entry);
  if (!tool) {
    const settings = { ...entry.settings, stages };
    return buildHook({ id, name: id, entry: '', language: 'system' }, { ...entry, settings }, source);
  }

  const { name, description, program, takes, serial } = tool;
  const { scope = tool.scope, pass_filenames } = entry.settings;
  const isGivenFiles = scope === 'files' && pass_filenames !== false;
  const mayWrite = isToldToWrite(tool, entry.settings.args ?? []);
  const settings = {
    // A hit would leave out a report that `args` ask for.
    cache: !source.hasOwnEntry && ((tool.judgesFileAlone && isGivenFiles) || (!mayWrite && ('tree' as const))),
    read_only: !tool.fix && !source.hasOwnEntry && !mayWrite,
    hide_untracked: scope === 'project',
    ...entry.settings,
    scope,
    stages,
  };
  return buildHook(
    { id, name, description, entry: program, language: 'system', require_serial: serial, ...takes },
    { ...entry, settings },
    source,
  );
}

/** `default_stages` chooses among the tool's stages, if it names any of them. */
function stagesOf(tool: Tool | undefined, { config }: HookEntry): NonNullable<Tool['stages']> {
  const stages = tool?.stages ?? FILE_STAGES;
  const chosen = stages.filter((stage) => config.default_stages?.map(currentStageName).includes(stage));
  return chosen.length > 0 ? chosen : stages;
}

/** Why an item of `repo: tools` is no whole hook. The path starts at the item. */
export function toolProblem({ id, entry, shell, language = 'system' }: HookConfig): Problem | undefined {
  if (currentLanguageName(language) !== 'system') {
    const message =
      'a hook of `tools` runs what the project has installed, and takes no other `language` than `system`';
    return {
      message,
      hint: 'Remove it, or move the hook to a `repo` that is `local`.',
      path: ['language'],
      part: 'value',
    };
  }
  if (entry !== undefined) return undefined;
  if (!toolById(id)) {
    return {
      message: `\`${id}\` is not a known tool, and has no \`entry\``,
      hint: 'Give its command as `entry`, or see `prek util list-tools`. If `tools` is a path, add a `rev`.',
      near: { word: id, candidates: TOOLS.map((tool) => tool.id) },
      path: ['id'],
      part: 'value',
    };
  }
  const message = `the hook \`${id}\` has a \`shell\`, but no \`entry\` for it to run`;
  return shell && { message, hint: 'Add the script, or remove `shell`.', path: ['shell'], part: 'value' };
}
