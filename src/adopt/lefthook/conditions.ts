// The `skip` and `only` of a job, its groups and its git hook, as `skip_when` and `only_when`. What cannot be
// translated is left out in such a way that the hook runs more often, never less.
import type { KeyPath } from '../../config/document.ts';
import type { Condition, HookConfig } from '../../config/schema.ts';
import { alternativesOf } from './alternatives.ts';
import { booleanOf } from './config.ts';
import { type Context, Untranslatable } from './context.ts';
import type { ScopedJob } from './jobs.ts';

const ALWAYS_FAILS = /(^|[;\n]|^echo .*&&)\s*(exit [1-9]\d*|false)\s*$/;

export function isTurnedOff({ rawAt }: Context, { levels }: ScopedJob): boolean {
  return levels.some(
    (path) => booleanOf(rawAt([...path, 'skip'])) === true || booleanOf(rawAt([...path, 'only'])) === false,
  );
}

/** Throws an `Untranslatable` if the job would go wrong without what is left out. */
export function conditionsOf(context: Context, scoped: ScopedJob): Pick<HookConfig, 'skip_when' | 'only_when'> {
  if (isTurnedOff(context, scoped)) return { skip_when: true };
  const omissions: { path: KeyPath; reason: string }[] = [];
  const skip: Condition[] = [];
  for (const path of pathsOf(context, scoped, 'skip')) {
    const { tables, obstacle } = alternativesOf(context.rawAt(path), scoped);
    skip.push(...tables);
    if (obstacle) omissions.push({ path, reason: `${obstacle}, so that part skips nothing` });
  }
  let only: Condition[] | undefined;
  for (const path of pathsOf(context, scoped, 'only')) {
    const { tables, obstacle } = alternativesOf(context.rawAt(path), scoped);
    const joined = obstacle ? undefined : allOf(only ?? [{}], tables);
    if (joined) only = joined;
    else {
      const cause = obstacle ?? 'it cannot be joined with the `only` around it';
      omissions.push({ path, reason: `${cause}, so this runs whether or not it holds` });
    }
  }

  if (omissions[0] && ALWAYS_FAILS.test(scoped.job.run ?? ''))
    throw new Untranslatable(`without all of its \`${omissions[0].path.at(-1)}\`, it might always fail`);
  for (const { path, reason } of omissions) context.note(path, reason, true);
  return { ...(skip.length > 0 && { skip_when: shortest(skip) }), ...(only && { only_when: shortest(only) }) };
}

/** Where the key is written, unless as a boolean. */
function pathsOf({ rawAt }: Context, { levels }: ScopedJob, key: string): KeyPath[] {
  return levels
    .map((path) => [...path, key])
    .filter((at) => (rawAt(at) ?? undefined) !== undefined && booleanOf(rawAt(at)) === undefined);
}

/** Holds if a table of each list does. Undefined if no table can say that. */
function allOf(outer: Condition[], inner: Condition[]): Condition[] | undefined {
  const tables = outer.flatMap((first) => inner.map((second) => bothOf(first, second)));
  return tables.every((table) => table !== undefined) ? tables : undefined;
}

function bothOf(first: Condition, second: Condition): Condition | undefined {
  const clashes = (key: 'branch' | 'state'): boolean =>
    Boolean(first[key] && second[key]) && String(first[key]) !== String(second[key]);
  if (clashes('branch') || clashes('state')) return undefined;
  return { ...first, ...second, ...(first.run && second.run && { run: `{ ${first.run}\n} && { ${second.run}\n}` }) };
}

function shortest(tables: Condition[]): Condition | Condition[] {
  const distinct = [...new Map(tables.map((table) => [JSON.stringify(table), table])).values()];
  return distinct.length === 1 && distinct[0] ? distinct[0] : distinct;
}
