import { PrekError, type Warn } from '../support/errors.ts';
import { conform, type Problem, type Schema } from './conform.ts';
import { type KeyPath, valueAt } from './document.ts';
import { inputProblem } from './hook-input.ts';
import type { Layer, LayerFile } from './layers.ts';
import { type Config, ConfigSchema, type HookConfig, PartialConfigSchema } from './schema.ts';
import { describeProblem, type Source } from './source.ts';
import { toolProblem } from './tool-hook.ts';

const MIGRATE = 'Run `prek migrate-config`.';
const MAX_WARNINGS_PER_KIND = 20;

export async function readLayer(at: LayerFile, source: Source, warn: Warn, mayBePartial: boolean): Promise<Layer> {
  if (source.document.value === null) {
    await refuse(source, { message: 'the config is empty', hint: 'Start it with `repos:`.', path: [], part: 'value' });
  }
  if (Array.isArray(source.document.value)) {
    await refuse(source, {
      message: 'the config is a bare list, a format that pre-commit has retired',
      hint: MIGRATE,
      path: [],
      part: 'value',
    });
  }
  const outdated = [valueAt(source.document.value, ['repos'])]
    .flat()
    .findIndex((repo) => valueAt(repo, ['sha']) && !valueAt(repo, ['rev']));
  if (outdated >= 0)
    await refuse(source, {
      message: '`sha` is now called `rev`',
      hint: MIGRATE,
      path: ['repos', outdated, 'sha'],
      part: 'key',
    });
  const isPartial = mayBePartial || extendsAnother(source.document.value);
  const config = (await validate(
    source,
    (isPartial ? PartialConfigSchema : ConfigSchema) as Schema,
    warn,
  )) as Partial<Config>;
  const problem = !isPartial && hookProblem(config as Config);
  if (problem) await refuse(source, problem);
  const links = linksOf(config, source);
  const pins = [
    ...links.flatMap(({ target, path }) => (typeof target === 'string' ? [] : { rev: target.rev, path })),
    ...(config.repos ?? []).map(({ rev }, index) => ({ rev, path: ['repos', index] })),
  ];
  for (const { rev, path } of pins) {
    if (rev === undefined || rev.includes('.') || /^[\da-f]{7,}$/i.test(rev) || /^\D*\d{4}/.test(rev)) continue;
    const message = `\`${rev}\` looks like a mutable reference (a branch or a moving tag), and is fetched only once`;
    const hint = 'Pin a release or a commit; `prek update` does it for you.';
    const warning = await describeProblem(source, { message, hint, path: [...path, 'rev'], part: 'value' });
    warn({ ...warning, kind: 'mutable-rev' });
  }
  if (config.update && config.auto_update) {
    const message = 'ignored `auto_update`, because `update` is the same key';
    warn(await describeProblem(source, { message, path: ['auto_update'], part: 'key' }));
  }
  return { at, config, links };
}

function linksOf({ extends: written = [] }: Partial<Config>, { document }: Source): Layer['links'] {
  const key: KeyPath = [valueAt(document.value, ['extends']) === undefined ? 'x-extends' : 'extends'];
  return Array.isArray(written)
    ? written.map((target, index) => ({ target, path: [...key, index] }))
    : [{ target: written, path: key }];
}

/** An `x-extends` of another shape is the user's own key. */
function extendsAnother(document: unknown): boolean {
  const spelt = conform(PartialConfigSchema as Schema, { 'x-extends': valueAt(document, ['x-extends']) ?? null });
  return (valueAt(document, ['extends']) ?? valueAt(spelt.value, ['extends'])) !== undefined;
}

export async function validate(source: Source, schema: Schema, warn: Warn): Promise<unknown> {
  const { value, errors, unknownKeys } = conform(schema, source.document.value);
  for (const { key, offset } of source.document.repeatedKeys.slice(0, MAX_WARNINGS_PER_KIND)) {
    warn({ message: `the key \`${key}\` is repeated, and its last value wins`, location: source.locationAt(offset) });
  }
  // Warnings come first: a mistyped key often explains a missing one.
  for (const problem of unknownKeys.slice(0, MAX_WARNINGS_PER_KIND)) warn(await describeProblem(source, problem));
  if (errors[0]) await refuse(source, errors[0]);
  return value;
}

export async function refuse(source: Source, problem: Problem): Promise<never> {
  const diagnostic = await describeProblem(source, problem);
  throw new PrekError(diagnostic.message, diagnostic);
}

/** What the schema cannot tell, since a base may supply the rest. */
export function hookProblem({ repos, priorities = {}, default_stages }: Config): Problem | undefined {
  for (const [repoIndex, entry] of repos.entries()) {
    const isTools = entry.repo === 'tools' && entry.rev === undefined;
    for (const [hookIndex, hook] of entry.hooks.entries()) {
      const stages = entry.repo === 'local' && !hook.stages?.length ? default_stages : hook.stages;
      const problem =
        undeclaredPriority(hook, priorities) ??
        missingEach(hook) ??
        inputProblem({ ...hook, stages }) ??
        (isTools && toolProblem(hook));
      if (problem) return { ...problem, path: ['repos', repoIndex, 'hooks', hookIndex, ...problem.path] };
    }
  }
  return undefined;
}

function missingEach({ each, each_in }: HookConfig): Problem | undefined {
  if (each !== undefined || each_in === undefined) return undefined;
  const hint = 'Add `each` with the name of a file that those folders hold, such as `package.json`.';
  return { message: '`each_in` needs `each`', hint, path: ['each_in'], part: 'value' };
}

function undeclaredPriority({ priority }: HookConfig, priorities: Record<string, number>): Problem | undefined {
  if (typeof priority !== 'string' || Object.hasOwn(priorities, priority)) return undefined;
  return {
    message: `the priority \`${priority}\` is not declared`,
    hint: 'Add it to the top-level `priorities`, or use a number.',
    near: { word: priority, candidates: Object.keys(priorities) },
    path: ['priority'],
    part: 'value',
  };
}
