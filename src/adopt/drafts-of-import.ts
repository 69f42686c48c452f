import { HOOK_TYPES } from '../config/names.ts';
import type { HookConfig } from '../config/schema.ts';
import { groupBy } from '../support/collections.ts';
import { type Draft, type DraftRepo, oneLine } from './draft.ts';
import type { ImportedHook, Untranslated } from './importer.ts';
import { TooMuchToImport } from './limits.ts';
import type { Combined } from './lint-staged-calls.ts';

const INTRO = 'Imported by `prek init`. Try it with `prek run --all-files`.';
/** Naming them compares each with the others. */
const MAX_HOOKS = 1000;
const MAX_NAME_LENGTH = 50;
const PUSH_NOTE = 'Under prek, pre-push hooks do not run for a deleted ref, or for a new one with no new commit.';

/** One config for each project. The root always has one, which comes first and lists what was left out. */
export function draftsOf(combined: Combined): Draft[] {
  const { hooks, orphans } = combined;
  const byProject = groupBy(hooks, ({ project }) => project);
  const stages = HOOK_TYPES.filter((type) => hooks.some(({ stage }) => stage === type));
  return [...new Set(['.', ...byProject.keys(), ...orphans])].map((project) => {
    const isRoot = project === '.';
    const own = byProject.get(project) ?? [];
    return {
      project,
      header: isRoot ? [INTRO, ...remarksOn(combined)] : ['Commands run in this folder, and patterns start from it.'],
      settings: {
        ...(isRoot && stages.some((stage) => stage !== 'pre-commit') && { default_install_hook_types: stages }),
        ...(own.some(({ stage }) => stage === 'pre-commit') && { default_stages: ['pre-commit' as const] }),
        ...(!isRoot && orphans.includes(project) && { orphan: true }),
      },
      repos: reposOf(own),
    };
  });
}

/** Lines for both the terminal and the config. */
export function remarksOn({ hooks, untranslated, kept }: Combined): string[] {
  const section = (title: string, items: Untranslated[]): string[] =>
    items.length > 0
      ? ['', title, ...items.flatMap(({ source, text, reason }) => [`  ${source}: ${text}`, `    ${reason}`])]
      : [];
  return [
    ...section('Not translated, so prek does not do this:', untranslated),
    ...section('Not translated, so prek still calls lint-staged; keep it and its config:', kept),
    ...(hooks.some(({ stage, settings }) => stage === 'pre-push' && !settings.stdin) ? ['', PUSH_NOTE] : []),
  ].map(oneLine);
}

/** Neighbours from one source share a `repos` item, whose comment names it. */
function reposOf(hooks: ImportedHook[]): DraftRepo[] {
  if (hooks.length > MAX_HOOKS)
    throw new TooMuchToImport(commonestSource(hooks), `it makes more than ${MAX_HOOKS} hooks in one config`);
  const priorities = prioritiesOf(hooks);
  const ids = new Set<string>();
  const repos: DraftRepo[] = [];
  for (const [i, imported] of hooks.entries()) {
    const { source, stage, settings } = imported;
    const { id: wanted, entry, ...rest } = settings;
    const id = unusedId(wanted, ids);
    ids.add(id);
    const hook: HookConfig = {
      id,
      name: nameAmong(hooks, imported) ?? id,
      language: 'system',
      entry,
      ...rest,
      ...(stage !== 'pre-commit' && { stages: [stage] }),
      ...(priorities && { priority: priorities[i] ?? 0 }),
    };
    if (source !== hooks[i - 1]?.source) repos.push({ comment: `From ${source}`, repo: 'local', hooks: [] });
    repos.at(-1)?.hooks.push(hook);
  }
  return repos;
}

function commonestSource(hooks: ImportedHook[]): string {
  const sources = [...groupBy(hooks, ({ source }) => source)];
  return sources.reduce((most, other) => (other[1].length > most[1].length ? other : most))[0];
}

/** For a hook that others share its id with: the first of its glob, its stage and its command that none of them has. */
function nameAmong(hooks: ImportedHook[], hook: ImportedHook): string | undefined {
  const namesOf = ({ glob, stage, settings: { id, entry } }: ImportedHook): string[] => [
    ...(glob ? [`${id} (${glob})`] : []),
    `${id} (${stage})`,
    entry,
    ...(glob ? [`${entry} (${glob})`] : []),
  ];
  const taken = hooks.filter((other) => other !== hook && other.settings.id === hook.settings.id).flatMap(namesOf);
  if (taken.length === 0) return undefined;
  return namesOf(hook).find(
    (name) => !taken.includes(name) && name.length <= MAX_NAME_LENGTH && name === oneLine(name),
  );
}

/** Undefined if each hook runs by itself, as it does without a priority. */
function prioritiesOf(hooks: ImportedHook[]): number[] | undefined {
  const keys = hooks.map(({ source, stage, step }, i) =>
    JSON.stringify(step === undefined ? i : [source, stage, step]),
  );
  const steps = [...new Set(keys)];
  return steps.length < keys.length ? keys.map((key) => steps.indexOf(key)) : undefined;
}

function unusedId(wanted: string, taken: Set<string>): string {
  let id = wanted;
  for (let n = 2; taken.has(id); n++) id = `${wanted}-${n}`;
  return id;
}
