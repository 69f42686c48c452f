import type { Builtin } from '../builtins/builtin.ts';
import { STAGES } from '../config/names.ts';
import type { Width } from '../inputs/account.ts';
import { type Style, visible } from '../support/style.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { FILE_STAGES, type Tool } from '../tools/tool.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import { asJson } from './json.ts';

export function hooksAsJson(hooks: SelectedHook[]): string {
  return asJson(
    hooks.map(({ project, hook: { id, name, alias, language, description = null, stages } }) => ({
      id,
      full_id: `${project.path}:${id}`,
      name,
      alias,
      language,
      description,
      stages,
    })),
  );
}

export function hooksAsText(hooks: SelectedHook[], verbose: boolean, style: Style): string {
  const entries = hooks.map(({ project, hook }) => {
    const title = visible(`${project.path}:${hook.id}`);
    if (!verbose) return `${title}\n`;
    const facts = Object.entries({
      ID: hook.id,
      Alias: hook.alias === hook.id ? '' : hook.alias,
      Name: hook.name,
      Description: hook.description,
      Language: hook.language,
      Stages: hook.stages.length === STAGES.length ? 'all' : hook.stages.join(', '),
    }).flatMap(([label, value]) => (value ? `  ${style.cyan(`${label}:`)} ${visible(value)}\n` : []));
    return `${style.bold(title)}\n${facts.join('')}\n`;
  });
  return entries.join('');
}

export function builtinsAsText(builtins: Builtin[], verbose: boolean, style: Style): string {
  const entries = builtins.map(({ id, description, flags = {} }) => {
    const rows = Object.entries(verbose ? flags : {}).map(([name, { short, value, alias, help }]) => ({
      usage: `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
      help: alias ? `${help} [alias: --${alias}]` : help,
    }));
    const width = Math.max(0, ...rows.map(({ usage }) => usage.length));
    const table = rows.map(({ usage, help }) => `    ${usage.padEnd(width)}  ${help}\n`).join('');
    return `${style.bold(id)}\n  ${description}\n${table && `  flags:\n${table}`}`;
  });
  return entries.join('\n');
}

export function toolsAsJson(tools: Tool[]): string {
  return asJson(
    tools.map((tool) => {
      const { id, aliases = [], name, description, takes, scope, stages = FILE_STAGES, configs } = tool;
      const commands = { fix: tool.fix ? wordsOf(tool, tool.fix) : null, check: wordsOf(tool, tool.check) };
      return {
        id,
        aliases,
        name,
        description,
        ...commands,
        ...takes,
        scope,
        cache: true,
        width: widthOf(tool),
        stages,
        configs,
      };
    }),
  );
}

export function toolsAsText(tools: Tool[], verbose: boolean, style: Style): string {
  const entries = tools.map((tool) => {
    const facts = Object.entries({
      aliases: tool.aliases?.join(', '),
      fix: tool.fix && wordsOf(tool, tool.fix).map(quoteWord).join(' '),
      check: wordsOf(tool, tool.check).map(quoteWord).join(' '),
      ...Object.fromEntries(Object.entries(tool.takes).map(([key, value]) => [key, [value].flat().join(', ')])),
      scope: tool.scope,
      cache: widthOf(tool),
      stages: (tool.stages ?? FILE_STAGES).join(', '),
      configs: tool.configs.join(', '),
    }).flatMap(([label, value]) => (verbose && value ? `  ${style.cyan(`${label}:`)} ${value}\n` : []));
    return `${style.bold(tool.id)}\n  ${tool.description}\n${facts.join('')}`;
  });
  return entries.join('\n');
}

function widthOf({ judgesFileAlone }: Tool): Width {
  return judgesFileAlone ? 'file' : 'tree';
}

function wordsOf({ program, lastArgs = [], scope, wholeProject = [] }: Tool, args: string[]): string[] {
  return [program, ...args, ...lastArgs, ...(scope === 'project' ? wholeProject : [])];
}
