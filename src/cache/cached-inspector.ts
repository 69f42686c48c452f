import type { Dispatcher } from '../pool/dispatcher.ts';
import { hooksByList, hooksOf, type InspectFiles, type Inspection, workOf } from '../pool/inspect.ts';
import type { FileInspector } from './file-inspector.ts';
import { FileVerdicts, type VerdictScope } from './file-verdicts.ts';
import { DIGEST_WORDS } from './verdict-table.ts';

export function cachedInspector(dispatcher: Dispatcher, scope: VerdictScope, fileCount: number): FileInspector {
  const verdicts = new FileVerdicts(scope, fileCount);
  return { inspect: (inspection) => inspectUnproven(inspection, dispatcher, verdicts), close: () => verdicts.save() };
}

/** Inspects the files that are not known to pass all their checks, and records what passes. */
async function inspectUnproven(
  { checks, directory, prefix, timeoutMs }: Inspection,
  dispatcher: Dispatcher,
  verdicts: FileVerdicts,
): ReturnType<InspectFiles> {
  const total = Math.max(0, ...checks.map(({ files }) => files.length));
  if (total === 0) return { reports: [] };
  const state = await verdicts.stateOfTree(total);
  const bits = checks.map(({ builtin, options, standsIn, files }) =>
    files.length > 0 ? verdicts.bitOf(builtin, [options, standsIn]) : 0,
  );
  const toHooks = memoized((passed) => bits.reduce((hooks, bit, i) => (passed & bit ? hooks | (1 << i) : hooks), 0));
  const toChecks = memoized((hooks) => bits.reduce((passed, bit, i) => (hooks & (1 << i) ? passed | bit : passed), 0));

  const unproven = new Set<string>();
  for (const [names, hooks] of hooksByList(checks)) {
    for (const name of names) {
      const path = prefix + name;
      const row = verdicts.rowOf(path);
      if (hooks & ~toHooks(verdicts.passed(row)) || !verdicts.isCurrent(row, path, state)) unproven.add(name);
    }
  }
  // After a fix, even the checks that a file had passed must look again.
  const files = unproven.size > 0 ? workOf(checks, unproven) : [];
  const rows = files.map(({ name }) => verdicts.rowOf(prefix + name));
  files.forEach((file, i) => {
    const hooks = toHooks(verdicts.passed(rows[i] as number)) & file.wanted;
    if (hooks) file.passed = { hooks, digest: verdicts.digestOf(rows[i] as number) };
  });

  const findings = await dispatcher.run({ directory, hooks: hooksOf(checks), files, wantsDigests: true }, timeoutMs);
  if (findings.isTimedOut) return findings;
  verdicts.countBytes(findings.bytesRead);
  const flagged = new Set(findings.reports.map(({ file }) => file));
  files.forEach(({ name, wanted }, i) => {
    const bytes = findings.digests.slice(i * DIGEST_WORDS, (i + 1) * DIGEST_WORDS);
    if (flagged.has(name)) verdicts.forget(rows[i] as number);
    else verdicts.record(rows[i] as number, prefix + name, bytes, toChecks(wanted), state);
  });
  return findings;
}

function memoized(convert: (bits: number) => number): (bits: number) => number {
  const known = new Map<number, number>();
  return (bits) => known.get(bits) ?? known.set(bits, convert(bits)).get(bits) ?? 0;
}
