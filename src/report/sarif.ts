// A SARIF 2.1.0 log, within what GitHub's code scanning accepts: a result for each finding, under its rule or its hook.
import { digest } from '../support/digest.ts';
import { redact } from '../support/redact.ts';
import { VERSION } from '../support/version.ts';
import { blamesOf, inTurns } from './blames.ts';
import { failureOf, hooksIn, type Level, levelOf, type RecordedHook, titleOf } from './record.ts';
import type { DetailedRecord, FindingRecord, HookRecord } from './record-schema.ts';
import { replacementsIn } from './sarif-fixes.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
/** GitHub refuses a run with more. */
const MAX_RESULTS = 25_000;
const MAX_OUTPUT = 4000;
const FINGERPRINT = 'prekFinding/v1';

interface Notice {
  level: Level;
  text: string;
}

export function sarifOf(run: DetailedRecord): object {
  const { diff, error, warnings, details } = run;
  const hooks = hooksIn(run);
  // A fix applies to the file as it is, so there is none for a change that was kept.
  const all = resultsOf(hooks, details.is_diff_undone ? (diff ?? '') : '');
  const kept = new Set(inTurns(all, MAX_RESULTS));
  const results = all.flat().filter((result) => kept.has(result));
  const notices = [
    ...warnings.map(
      (text): Notice => ({ level: details.errors.includes(text) ? 'error' : 'warning', text: redact(text) }),
    ),
    ...hooks.flatMap(timeoutOf),
  ];
  if (results.length < all.flat().length)
    notices.push({ level: 'warning', text: `only ${MAX_RESULTS} of the results are listed` });
  if (error !== undefined) notices.push({ level: 'error', text: error });
  const invocation = {
    executionSuccessful: notices.every(({ level }) => level !== 'error'),
    toolExecutionNotifications: notices.map(({ level, text }) => ({ level, message: messageOf(text) })),
  };
  const tool = { driver: { name: 'prek', version: VERSION, rules: rulesOf(hooks) } };
  return {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [{ tool, invocations: [invocation], columnKind: 'unicodeCodePoints', results }],
  };
}

function rulesOf(hooks: RecordedHook[]): object[] {
  const rules = new Map<string, object>();
  for (const { record, details } of hooks)
    for (const finding of [undefined, ...record.findings]) {
      const [id, name] = [ruleIdOf(finding, record), record.name || record.id];
      if (rules.has(id)) continue;
      const isOfHook = id === titleOf(record);
      const description = messageOf(isOfHook ? details.description?.trim() || name : `The rule ${id} of ${name}.`);
      rules.set(id, {
        id,
        shortDescription: messageOf(isOfHook ? name : `${name}: ${id}`),
        fullDescription: description,
        help: description,
        defaultConfiguration: { level: isOfHook ? details.severity : finding?.severity },
      });
    }
  return [...rules.values()];
}

function ruleIdOf(finding: FindingRecord | undefined, record: HookRecord): string {
  return finding?.rule && finding.rule !== record.id ? finding.rule : titleOf(record);
}

/** The diff does not tell whose each change is, so a file's whole fix goes with the first result that it mends. */
function resultsOf(hooks: RecordedHook[], diff: string): object[][] {
  const unclaimed = replacementsIn(diff);
  const copies = new Map<string, number>();
  return hooks.map(({ record, details }) => {
    const identities = new Map(record.findings.map((finding, i) => [finding, details.identities[i]]));
    const modified = new Set(record.modified_files);
    const blames = blamesOf(record);
    const firstUnworded = blames.findIndex(({ finding }) => !finding?.message);
    const results = blames.map(({ finding, level }, i) => {
      // Code scanning refuses a result with no location, so a failure that names no file is put on the project's config.
      const { file = details.config, line = 1, column, end_line, end_column, message, is_new } = finding ?? {};
      const artifactLocation = { uri: file.split('/').map(uriSegment).join('/'), uriBaseId: '%SRCROOT%' };
      const region = { startLine: line, startColumn: column, endLine: end_line, endColumn: end_column };
      const replacements = modified.has(file) ? unclaimed.get(file) : undefined;
      if (replacements) unclaimed.delete(file);
      const identity = digest([titleOf(record), finding && identities.get(finding)]);
      copies.set(identity, (copies.get(identity) ?? 0) + 1);
      return {
        ruleId: ruleIdOf(finding, record),
        level,
        message: messageOf(message || verdictOf(record, i === firstUnworded)),
        locations: [{ physicalLocation: { artifactLocation, region } }],
        partialFingerprints: { [FINGERPRINT]: `${identity}:${copies.get(identity)}` },
        ...(is_new !== undefined && { baselineState: is_new ? 'new' : 'unchanged' }),
        ...(replacements && { fixes: [{ artifactChanges: [{ artifactLocation, replacements }] }] }),
        properties: { hook: titleOf(record) },
      };
    });
    // If there are too many, the old ones go.
    return results.sort((a, b) => Number(a.baselineState === 'unchanged') - Number(b.baselineState === 'unchanged'));
  });
}

function verdictOf(record: HookRecord, withOutput: boolean): string {
  const { output } = record;
  const shown = output.length > MAX_OUTPUT ? `${output.slice(0, MAX_OUTPUT)}…` : output;
  return `${record.id} failed: ${failureOf(record)}\n${withOutput ? shown : ''}`.trimEnd();
}

/** Its results may be incomplete. */
function timeoutOf({ record }: RecordedHook): Notice[] {
  return record.timed_out ? [{ level: levelOf(record) ?? 'error', text: `${titleOf(record)} timed out` }] : [];
}

function uriSegment(name: string): string {
  return encodeURIComponent(name.toWellFormed());
}

/** In a message `{0}` is a placeholder, and `[text](target)` a link. */
function messageOf(text: string): { text: string } {
  const plain = text.toWellFormed().replace(/[{}]/g, '$&$&');
  return { text: plain.includes('](') ? plain.replace(/[[\\\]]/g, '\\$&') : plain };
}
