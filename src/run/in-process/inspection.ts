import type { Scope } from '../../builtins/builtin.ts';
import { trace } from '../../support/trace.ts';
import type { FileVerdicts } from '../cache/file-verdicts.ts';
import { DIGEST_WORDS } from '../cache/verdict-table.ts';
import type { Dispatcher } from './dispatcher.ts';
import type { FileReport, FileWork } from './pass.ts';

export interface Check {
  builtin: string;
  options: unknown;
  files: string[];
}

export interface ChainTools {
  dispatcher: Dispatcher;
  verdicts: FileVerdicts;
  /** In seconds, for hooks that set none. */
  timeout: number | undefined;
}

/** Runs a chain's inspectors over the files that are not known to pass them all, and records what passes. */
export async function inspectFiles(
  checks: Check[],
  { directory, prefix }: Pick<Scope, 'directory' | 'prefix'>,
  { dispatcher, verdicts }: ChainTools,
  timeoutMs: number | undefined,
): Promise<{ reports: FileReport[]; isTimedOut?: boolean }> {
  const wanted = wantedByName(checks);
  if (wanted.size === 0) return { reports: [] };
  const outlook = await verdicts.look(wanted.size);
  const bits = checks.map(({ builtin, options, files }) => (files.length > 0 ? verdicts.bitOf(builtin, options) : 0));
  const toHooks = memoized((passed) => bits.reduce((hooks, bit, i) => (passed & bit ? hooks | (1 << i) : hooks), 0));
  const toChecks = memoized((hooks) => bits.reduce((passed, bit, i) => (hooks & (1 << i) ? passed | bit : passed), 0));

  const pending: FileWork[] = [];
  const rows: number[] = [];
  wanted.forEach((hooks, name) => {
    const path = prefix + name;
    const row = verdicts.rowOf(path);
    const passed = toHooks(verdicts.passed(row)) & hooks;
    if (passed === hooks && verdicts.isCurrent(row, path, outlook)) return;
    const trusts = passed !== 0 && verdicts.wantsDigests;
    pending.push(
      trusts
        ? { name, wanted: hooks, passed: { hooks: passed, digest: verdicts.digestOf(row) } }
        : { name, wanted: hooks },
    );
    rows.push(row);
  });

  trace(() => `reading ${pending.length} of ${wanted.size} files in ${directory}`);
  const hooks = checks.map(({ builtin, options }) => ({ builtin, options }));
  const work = { directory, hooks, files: pending, wantsDigests: verdicts.wantsDigests };
  const { reports, digests, isTimedOut } = await (timeoutMs
    ? dispatcher.runFor(timeoutMs, work)
    : dispatcher.run(work));
  if (isTimedOut) return { reports, isTimedOut };
  const flagged = new Set(reports.map(({ file }) => file));
  pending.forEach(({ name, wanted: passing }, i) => {
    const row = rows[i] ?? 0;
    const bytes = verdicts.wantsDigests ? digests.slice(i * DIGEST_WORDS, (i + 1) * DIGEST_WORDS) : undefined;
    if (flagged.has(name)) verdicts.forget(row);
    else verdicts.record(row, prefix + name, bytes, toChecks(passing), outlook);
  });
  return { reports };
}

/** For each file, bit `i` says that check `i` wants it. Hooks with equal filters share one list, which is read once. */
function wantedByName(checks: Check[]): Map<string, number> {
  const byList = new Map<string[], number>();
  for (const [i, { files }] of checks.entries()) byList.set(files, (byList.get(files) ?? 0) | (1 << i));
  const wanted = new Map<string, number>();
  for (const [files, hooks] of byList) {
    const isFirst = wanted.size === 0;
    for (const name of files) wanted.set(name, isFirst ? hooks : (wanted.get(name) ?? 0) | hooks);
  }
  return wanted;
}

function memoized(convert: (bits: number) => number): (bits: number) => number {
  const known = new Map<number, number>();
  return (bits) => known.get(bits) ?? known.set(bits, convert(bits)).get(bits) ?? 0;
}
