import { relative } from 'node:path';
import type { CommandClass } from 'clipanion';
import { repositoryAt } from '../../api/repository.ts';
import { AUTOHOOKS_MODES, HIDEABLE_STATUSES, HOOK_TYPES, LANGUAGES, STAGES } from '../../config/names.ts';
import { FORMATS } from '../../config/sample.ts';
import { SPLITS } from '../../plan/shard.ts';
import { REPORT_FORMATS } from '../../report/layout.ts';
import { COLOR_CHOICES } from '../../report/terminal.ts';
import { toPosix } from '../../support/paths.ts';
import type { ConfiguredHook } from '../../workspace/hooks.ts';
import { placedHooks } from '../../workspace/load-each.ts';
import { isFlag } from '../arguments.ts';
import { CATALOG } from '../catalog.ts';
import { LISTING_FORMATS } from '../command.ts';
import { CacheSizeCommand, SIZE_FORMATS } from '../commands/cache.ts';
import { GRAPH_FORMATS, GraphCommand } from '../commands/graph.ts';
import { MergeReportsCommand } from '../commands/merge-reports.ts';
import { RunCommand } from '../commands/run.ts';
import { HELP_FLAG } from '../help.ts';
import { SCOPES } from '../installing.ts';
import { parserFor } from '../parser.ts';
import { type Candidate, SHELLS } from './shells.ts';

type Answer = Candidate[] | 'files';

const CHOICES: Record<string, readonly string[]> = {
  '--color': COLOR_CHOICES,
  '--format': FORMATS,
  '--hide-status': HIDEABLE_STATUSES,
  '--hook-type': HOOK_TYPES,
  '--language': LANGUAGES,
  '--mode': AUTOHOOKS_MODES,
  '--scope': SCOPES,
  '--split': SPLITS,
  '--stage': STAGES,
};

/** What may stand in the place of `current`. The caller picks those that start with it. */
export async function candidatesFor(before: string[], current: string): Promise<Answer> {
  const { path, rest } = CATALOG.read(before);
  const command = CATALOG.at(path);
  const parser = parserFor(command ?? RunCommand);
  if (rest.includes('--')) return 'files';

  const [, attachedTo] = /^(--[^=]+)=/.exec(current) ?? [];
  const awaiting = attachedTo ?? (isFlag(current) ? undefined : before.at(-1));
  const flag = parser.flags.find(({ names, arity }) => arity > 0 && names.includes(awaiting ?? ''));
  if (flag) {
    const values = await valuesOf(
      flag.names,
      parser.command,
      rest,
      current.slice(attachedTo ? attachedTo.length + 1 : 0),
    );
    return attachedTo && values !== 'files'
      ? values.map((candidate) => ({ ...candidate, value: `${attachedTo}=${candidate.value}` }))
      : values;
  }
  if (current.startsWith('-')) {
    const shown = parser.flags.filter(({ hidden }) => !hidden);
    return [...shown, HELP_FLAG].flatMap(({ names, description }) => names.map((value) => ({ value, description })));
  }
  if (rest.at(-1)?.startsWith('--files=')) return 'files';

  const hasOperand = rest.some((arg) => !isFlag(arg));
  const commands = hasOperand ? [] : commandsAfter(path);
  if (path.length > 0 && !command) return commands;
  if (parser.operands === 'SHELL') return asCandidates(SHELLS.keys());
  if (/^\[?HOOK/.test(parser.operands)) return [...commands, ...(await selectors(rest, current))];
  return /FILE|PATH|FOLDER|DIRECTORY|CONFIG|REPO/.test(parser.operands) ? 'files' : [];
}

function commandsAfter(path: string[]): Candidate[] {
  return CATALOG.wordsAfter(path).flatMap((value) => {
    const command = CATALOG.at([...path, value]);
    return command && !command.usage ? [] : [{ value, description: command?.usage?.description }];
  });
}

async function valuesOf(names: string[], command: CommandClass, rest: string[], current: string): Promise<Answer> {
  const name = names.find((spelling) => spelling.startsWith('--')) ?? '';
  if (name === '--skip') return selectors(rest, current);
  if (name.endsWith('-group'))
    return asCandidates((await hooksInReach(rest)).flatMap(({ settings }) => settings.groups ?? []));
  if (name !== '--output-format') return CHOICES[name] ? asCandidates(CHOICES[name]) : 'files';
  if (command === CacheSizeCommand) return asCandidates(SIZE_FORMATS);
  if (command === GraphCommand) return asCandidates(GRAPH_FORMATS);
  const isReporting =
    command === RunCommand || command.prototype instanceof RunCommand || command === MergeReportsCommand;
  return asCandidates(isReporting ? REPORT_FORMATS : LISTING_FORMATS);
}

async function selectors(rest: string[], current: string): Promise<Candidate[]> {
  return (await hooksInReach(rest)).flatMap(({ settings: { id, alias, name }, folder }) => {
    const names = [id, alias ?? ''].filter(Boolean);
    const spellings = [
      ...names.map((word) => (/[:/]/.test(word) ? `:${word}` : word)),
      // Every pair would drown the list before anything is typed.
      ...(current === '' ? [] : names.map((word) => `${folder}:${word}`)),
    ];
    const project = folder === '.' ? [] : [{ value: `${folder}/`, description: 'Project' }];
    return [...spellings.map((value) => ({ value, description: name })), ...project];
  });
}

/** From the configs alone: a key press clones nothing, recovers nothing, and has no place to show an error. */
async function hooksInReach(rest: string[]): Promise<{ settings: ConfiguredHook['settings']; folder: string }[]> {
  const given = (flag: RegExp): string | undefined => rest.findLast((arg) => flag.test(arg))?.replace(flag, '');
  try {
    const { repo, cwd } = await repositoryAt(given(/^(-C|--cd)=/));
    const options = { cwd, configFile: given(/^(-c|--config)=/), noLocal: rest.includes('--no-local') };
    return (await placedHooks(repo, options)).map(({ project, settings }) => ({
      settings,
      folder: toPosix(relative(cwd, project.directory)) || '.',
    }));
  } catch {
    return [];
  }
}

function asCandidates(values: Iterable<string>): Candidate[] {
  return [...values].map((value) => ({ value }));
}
