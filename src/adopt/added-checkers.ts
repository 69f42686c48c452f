// Hooks that see only the staged files pass a change that breaks other files. So an import gains the type checkers and
// compilers that the repository's own commands run.
import { join } from 'node:path';
import type { HookConfig } from '../config/schema.ts';
import type { Repository } from '../git/repository.ts';
import type { Tool } from '../tools/tool.ts';
import type { Import, ImportedHook } from './importer.ts';
import { programCallOf } from './known-tools/call.ts';
import { type OwnCommand, ownCommands } from './proposal/own-commands.ts';
import { place } from './proposal/placement.ts';
import { surveyOf } from './proposal/survey.ts';
import { usedTools } from './proposal/used-tools.ts';
import { textReachedBy } from './scripts/reach.ts';

/** For each language, its checkers, and the commands with which the old hooks would do their work. */
const LANGUAGES = [
  { ids: ['tsc', 'vue-tsc', 'svelte-check'], commands: /\b(tsc|tsgo|svelte-check)\b/ },
  { ids: ['mypy', 'pyright', 'ty'], commands: /\b(d?mypy|(based)?pyright|pyrefly|ty check)\b/ },
  { ids: ['clippy', 'cargo-check'], commands: /\bcargo( \+\S+)? (clippy|check|build|test|nextest)\b/ },
  { ids: ['go-vet', 'golangci-lint'], commands: /\b(go (vet|build|test)|golangci-lint)\b/ },
];
const TAKES_NAMES = /^((vue-)?tsc(-files)?|mypy|pyright|ty)$/;

/** None for a language that `imports` check at any stage, since the team has then chosen when to wait for it. */
export async function addedCheckers(repo: Repository, imports: Import[]): Promise<ImportedHook[]> {
  const texts = imports.flatMap(({ hooks, untranslated }) => [
    ...hooks.map((hook) => textRunBy(hook, join(repo.root, hook.project))),
    ...untranslated.map(({ text }) => text),
  ]);
  if (texts.length === 0) return [];
  const survey = await surveyOf(repo);
  const own = ownCommands(survey);
  const text = withRecipes(texts.join('\n'), own);
  const { used } = usedTools(survey, own);
  return LANGUAGES.flatMap(({ ids, commands }) => {
    const checkers = used.filter(({ tool, isRun }) => isRun && ids.includes(tool.id));
    // A runner such as turbo is given the name of the packages' scripts.
    const folders = checkers.flatMap(({ uses }) => uses.map(({ folder }) => join(repo.root, folder)));
    return folders.some((folder) => commands.test(textReachedBy(text, folder))) ? [] : checkers;
  }).flatMap((checker) => place(checker, survey).hooks.map((hook) => asImported(checker.tool, hook)));
}

/** Empty for a checker that is given the staged files, since it then judges none of their dependants. */
function textRunBy(hook: ImportedHook, folder: string): string {
  const { entry, args = [], pass_filenames } = hook.settings;
  if (pass_filenames !== false && TAKES_NAMES.test(programCallOf(hook, folder)?.name ?? '')) return '';
  return textReachedBy([entry, ...args].join(' '), folder);
}

function withRecipes(text: string, own: OwnCommand[]): string {
  const targets = text.match(/(?<=\b(make|just) )[\w .-]+/g)?.flatMap((words) => words.split(' '));
  const called = own.filter(({ task }) => targets?.includes(task));
  return [text, ...called.map(({ words }) => words.join(' '))].join('\n');
}

function asImported(tool: Tool, { id, ...settings }: HookConfig): ImportedHook {
  return {
    project: '.',
    stage: 'pre-commit',
    source: '',
    isAdded: true,
    settings: { id, entry: [id, ...(settings.args ?? [])].join(' ') },
    known: { tool, scripts: [], settings: { ...settings, ...(tool.fix && { read_only: true }) } },
  };
}
