import { HOOK_TYPES } from '../config/names.ts';
import type { HookConfig } from '../config/schema.ts';
import { groupBy } from '../support/collections.ts';
import { quoteAll } from '../support/wording.ts';
import { toolById } from '../tools/table.ts';
import { type Draft, type DraftRepo, oneLine } from './draft.ts';
import type { ImportedHook, Untranslated } from './importer.ts';
import { TooMuchToImport } from './limits.ts';
import type { Combined } from './lint-staged-calls.ts';

const INTRO = 'Imported by `prek init`. Try it with `prek run --all-files`.';
/** Naming them compares each with the others. */
const MAX_HOOKS = 1000;
const MAX_NAME_LENGTH = 50;
const SCRIPTS_NOTE = 'Hooks hold a copy of these package scripts, and will not follow a change to them:';
const ADDED_NOTE = 'Added, to stop a change that breaks other files:';
const ADDED_COMMENT = 'Added by `prek init`. Delete these to check no more than the old hooks did.';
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
      // An import runs none of the repository's programs, so no formatter sees it first.
      isFlat: true,
    };
  });
}

/** Lines for both the terminal and the config. */
export function remarksOn({ hooks, untranslated, kept }: Combined): string[] {
  const section = (title: string, items: Untranslated[]): string[] =>
    items.length > 0
      ? ['', title, ...items.flatMap(({ source, text, reason }) => [`  ${source}: ${text}`, `    ${reason}`])]
      : [];
  const scripts = [...new Set(hooks.flatMap(({ known }) => known?.scripts ?? []))];
  const added = [...new Set(hooks.flatMap(({ settings, isAdded }) => (isAdded ? settings.id : [])))];
  const list = (title: string, names: string[]): string[] =>
    names.length > 0 ? ['', `${title} ${quoteAll(names)}.`] : [];
  return [
    ...list(ADDED_NOTE, added),
    ...list(SCRIPTS_NOTE, scripts),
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
    const { source, stage, settings, known, isAdded } = imported;
    const { id: written, ...own } = settings;
    // A known tool's hooks share its id, and its name tells them apart.
    const id = known ? known.tool.id : unusedId(idOf(imported), ids);
    ids.add(id);
    const name = nameAmong(hooks, imported);
    const hook: HookConfig = {
      id,
      ...(name && { name }),
      ...(known && written !== id && written !== known.tool.program && { alias: written }),
      ...(known ? known.settings : own),
      ...(stage !== 'pre-commit' && known?.tool.stages?.join() !== stage && { stages: [stage] }),
      ...(priorities && { priority: priorities[i] ?? 0 }),
    };
    if (source !== hooks[i - 1]?.source)
      repos.push({ comment: isAdded ? ADDED_COMMENT : `From ${source}`, repo: 'tools', hooks: [] });
    repos.at(-1)?.hooks.push(hook);
  }
  return repos;
}

/** Under a known id, a command would get that tool's files, scope and stages. */
function idOf({ known, settings: { id } }: ImportedHook): string {
  return known?.tool.id ?? (toolById(id) ? `${id}-command` : id);
}

function commonestSource(hooks: ImportedHook[]): string {
  const sources = [...groupBy(hooks, ({ source }) => source)];
  return sources.reduce((most, other) => (other[1].length > most[1].length ? other : most))[0];
}

/** For a hook that others share its id with: the first of its glob, its stage and its command that none of them has. */
function nameAmong(hooks: ImportedHook[], hook: ImportedHook): string | undefined {
  const namesOf = (one: ImportedHook): string[] => {
    const [id, { glob, stage }, { entry }] = [idOf(one), one, one.settings];
    return [...(glob ? [`${id} (${glob})`] : []), `${id} (${stage})`, entry, ...(glob ? [`${entry} (${glob})`] : [])];
  };
  const taken = hooks.filter((other) => other !== hook && idOf(other) === idOf(hook)).flatMap(namesOf);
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
  // Hooks that run together share the blame for a change, so one that stages no fix would keep the others from it.
  const turns = hooks.map(({ known, settings }, i) => {
    const waits = known && settings.stage_fixes && !known.settings.stage_fixes;
    return 2 * keys.indexOf(keys[i] ?? '') + (waits ? 1 : 0);
  });
  const steps = [...new Set(turns)].sort((a, b) => a - b);
  return steps.length < turns.length ? turns.map((turn) => steps.indexOf(turn)) : undefined;
}

function unusedId(wanted: string, taken: Set<string>): string {
  let id = wanted;
  for (let n = 2; taken.has(id); n++) id = `${wanted}-${n}`;
  return id;
}
