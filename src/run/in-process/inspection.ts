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

type Doubtful = FileWork & { row: number };

/** Runs a chain's inspectors over the files that are not known to pass them all, and records what passes. */
export async function inspectFiles(
  checks: Check[],
  { directory, prefix }: Pick<Scope, 'directory' | 'prefix'>,
  { dispatcher, verdicts }: ChainTools,
  timeoutMs: number | undefined,
): Promise<{ reports: FileReport[]; isTimedOut?: boolean }> {
  const lists = hooksByList(checks);
  const total = Math.max(0, ...[...lists.keys()].map(({ length }) => length));
  if (total === 0) return { reports: [] };
  const outlook = await verdicts.look(total);
  const bits = checks.map(({ builtin, options, files }) => (files.length > 0 ? verdicts.bitOf(builtin, options) : 0));
  const toHooks = memoized((passed) => bits.reduce((hooks, bit, i) => (passed & bit ? hooks | (1 << i) : hooks), 0));
  const toChecks = memoized((hooks) => bits.reduce((passed, bit, i) => (hooks & (1 << i) ? passed | bit : passed), 0));

  const doubtful = new Map<string, Doubtful>();
  for (const [files, hooks] of lists) {
    for (const name of files) {
      const path = prefix + name;
      const row = verdicts.rowOf(path);
      if (hooks & ~toHooks(verdicts.passed(row)) || !verdicts.isCurrent(row, path, outlook))
        doubtful.set(name, { name, row, wanted: 0 });
    }
  }
  const pending = doubtful.size > 0 ? withTheirHooks(doubtful, lists) : [];
  for (const file of verdicts.wantsDigests ? pending : []) {
    const hooks = toHooks(verdicts.passed(file.row)) & file.wanted;
    if (hooks) file.passed = { hooks, digest: verdicts.digestOf(file.row) };
  }

  trace(() => `reading ${pending.length} files in ${directory}`);
  const hooks = checks.map(({ builtin, options }) => ({ builtin, options }));
  const work = { directory, hooks, files: pending, wantsDigests: verdicts.wantsDigests };
  const { reports, digests, bytesRead, isTimedOut } = await (timeoutMs
    ? dispatcher.runFor(timeoutMs, work)
    : dispatcher.run(work));
  if (isTimedOut) return { reports, isTimedOut };
  verdicts.countBytes(bytesRead);
  const flagged = new Set(reports.map(({ file }) => file));
  pending.forEach(({ name, row, wanted: passing }, i) => {
    const bytes = verdicts.wantsDigests ? digests.slice(i * DIGEST_WORDS, (i + 1) * DIGEST_WORDS) : undefined;
    if (flagged.has(name)) verdicts.forget(row);
    else verdicts.record(row, prefix + name, bytes, toChecks(passing), outlook);
  });
  return { reports };
}

/** Bit `i` says that check `i` wants the list. Hooks with equal filters share one, which is gone through once. */
function hooksByList(checks: Check[]): Map<string[], number> {
  const lists = new Map<string[], number>();
  for (const [i, { files }] of checks.entries()) lists.set(files, (lists.get(files) ?? 0) | (1 << i));
  return lists;
}

/** After a fix, even the checks that a file had passed must look again. The order owes nothing to the cache. */
function withTheirHooks(doubtful: Map<string, Doubtful>, lists: Map<string[], number>): Doubtful[] {
  const ordered: Doubtful[] = [];
  for (const [files, hooks] of lists) {
    for (const name of files) {
      const file = doubtful.get(name);
      if (file?.wanted === 0) ordered.push(file);
      if (file) file.wanted |= hooks;
    }
  }
  return ordered;
}

function memoized(convert: (bits: number) => number): (bits: number) => number {
  const known = new Map<number, number>();
  return (bits) => known.get(bits) ?? known.set(bits, convert(bits)).get(bits) ?? 0;
}
