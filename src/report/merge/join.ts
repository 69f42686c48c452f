// The records of a run's shards as one. Under `--split file`, a hook has a record in several of them.
import { patchesIn } from '../../git/diff.ts';
import { groupBy, sum } from '../../support/collections.ts';
import { hooksIn, type RecordedHook, WHOLE_RUN } from '../record.ts';
import type { DetailedRecord, FindingRecord, HookRecord } from '../record-schema.ts';
import type { ShardReport } from './read.ts';

/** The first that any shard has is the hook's. It has not passed if a shard skipped its files. */
const STATUSES = ['failed', 'warning', 'skipped', 'dry-run', 'passed', 'cached'];

export function joinRecords(reports: ShardReport[]): DetailedRecord {
  const records = reports.map(({ record }) => record);
  const hooks = [...groupBy(records.flatMap(hooksIn), (hook) => hook.details.number ?? hook).values()]
    .map(joinHook)
    .sort((a, b) => a.details.place - b.details.place);
  const { commit, plan } = records.find((record) => record.plan) ?? {};
  const patches = distinct(records.flatMap(({ diff }) => (diff === undefined ? [] : patchesIn(diff))));
  const errors = reports.flatMap(({ path, record: { shard, error } }) =>
    error === undefined ? [] : `the shard ${shard}, in \`${path}\`, ended early: ${error}`,
  );
  const passed = records.every((record) => record.passed);
  return {
    version: 1,
    ...(commit && { commit }),
    ...(plan && { plan }),
    shard: WHOLE_RUN,
    passed,
    duration_ms: Math.max(...records.map((record) => record.duration_ms)),
    hooks: hooks.map(({ record }) => record),
    warnings: distinct(records.flatMap(({ warnings }) => warnings)),
    ...(patches.length > 0 && { diff: patches.join('') }),
    ...(errors.length > 0 && { error: errors.join('\n') }),
    details: {
      exit_code: Math.max(passed ? 0 : 1, ...records.map(({ details }) => details.exit_code)),
      is_diff_undone: records.some(({ details }) => details.is_diff_undone),
      errors: distinct(records.flatMap(({ details }) => details.errors)),
      hooks: hooks.map(({ details }) => details),
    },
  };
}

function joinHook(shares: RecordedHook[]): RecordedHook {
  const rankOf = ({ record }: RecordedHook): number => STATUSES.indexOf(record.severity ?? record.status);
  const worstFirst = shares.toSorted((a, b) => rankOf(a) - rankOf(b));
  const worst = worstFirst[0] as RecordedHook;
  const records = shares.map(({ record }) => record);
  const findings = joinFindings(shares);
  const timeout_ms = shares.find(({ record }) => record.timed_out)?.details.timeout_ms;
  const only_new = joinOnlyNew(records.flatMap((record) => record.only_new ?? []));
  return {
    record: {
      ...worst.record,
      exit_code: worstFirst.find(({ record }) => record.exit_code !== 0)?.record.exit_code ?? 0,
      timed_out: records.some((record) => record.timed_out),
      duration_ms: sum(records.map((record) => record.duration_ms)),
      output: distinct(records.flatMap(({ output }) => output || [])).join('\n'),
      modified_files: distinct(records.flatMap((record) => record.modified_files)),
      findings: findings.map(({ finding }) => finding),
      ...(only_new && { only_new }),
    },
    details: {
      ...worst.details,
      ...(timeout_ms !== undefined && { timeout_ms }),
      identities: findings.map(({ identity }) => identity),
    },
  };
}

/** A tool that follows imports may find the same thing from several shards. */
function joinFindings(shares: RecordedHook[]): { finding: FindingRecord; identity: string }[] {
  const earlier = new Set<string>();
  return shares.flatMap(({ record, details }) => {
    const own = record.findings.map((finding, i) => ({ finding, identity: details.identities[i] ?? '' }));
    const unseen = own.filter(({ finding }) => !earlier.has(JSON.stringify(finding)));
    for (const { finding } of unseen) earlier.add(JSON.stringify(finding));
    return unseen;
  });
}

function joinOnlyNew(all: NonNullable<HookRecord['only_new']>[]): HookRecord['only_new'] {
  if (all.length === 0) return undefined;
  const { base } = all.find((one) => one.base !== undefined) ?? {};
  const { unsure } = all.find((one) => one.unsure !== undefined) ?? {};
  const total = (key: 'new' | 'old' | 'mended'): number => sum(all.map((one) => one[key] ?? 0));
  return {
    ...(base !== undefined && { base, new: total('new'), old: total('old'), mended: total('mended') }),
    ...(unsure !== undefined && { unsure }),
  };
}

function distinct(texts: string[]): string[] {
  return [...new Set(texts)];
}
