// A SARIF 2.1.0 log, within what GitHub's code scanning accepts: a rule for each hook, and a result for each finding.
import type { RunEvent } from '../run/events.ts';
import { pathWithin } from '../support/paths.ts';
import { redact } from '../support/redact.ts';
import { VERSION } from '../support/version.ts';
import { type Finding, findingsOf, inTurns, topOf } from './findings.ts';
import { failureOf, type Level, levelOf, type RecordedHook, titleOf } from './record.ts';
import type { HookRecord, RunRecord } from './record-schema.ts';
import { replacementsIn } from './sarif-fixes.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
/** GitHub refuses a run with more. */
const MAX_RESULTS = 25_000;
const MAX_OUTPUT = 4000;
/** Readers keep lines and columns in 32 bits. */
const MAX_POSITION = 2 ** 31 - 1;

interface Failure extends RecordedHook {
  level: Level;
  findings: Partial<Finding>[];
}

interface Notice {
  level: Level;
  text: string;
}

export class SarifLog {
  private readonly rules = new Map<string, object>();
  private readonly failures: Failure[] = [];
  private readonly notices: Notice[] = [];
  private isUndone = false;

  handle = (event: RunEvent): void => {
    if (event.type === 'diff') this.isUndone = event.undone;
    else if ('warning' in event)
      this.notices.push({ level: event.type === 'error' ? 'error' : 'warning', text: redact(event.warning.message) });
  };

  /** Findings are looked up at once, while the judged files are on the disk. */
  add(hooks: RecordedHook[]): void {
    for (const hook of hooks) {
      const [id, level] = [titleOf(hook.record), levelOf(hook.record)];
      if (!this.rules.has(id)) this.rules.set(id, ruleOf(hook));
      if (level) this.failures.push({ ...hook, level, findings: findingsOf(hook, MAX_RESULTS + 1) });
    }
  }

  finish({ diff, error }: RunRecord): object {
    // A fix applies to the file as it is, so there is none for a change that was kept.
    const all = resultsOf(this.failures, this.isUndone ? (diff ?? '') : '');
    const kept = new Set(inTurns(all, MAX_RESULTS));
    const results = all.flat().filter((result) => kept.has(result));
    const notices = [...this.notices, ...this.failures.flatMap(timeoutOf)];
    if (results.length < all.flat().length)
      notices.push({ level: 'warning', text: `only ${MAX_RESULTS} of the results are listed` });
    if (error !== undefined) notices.push({ level: 'error', text: error });
    const invocation = {
      executionSuccessful: notices.every(({ level }) => level !== 'error'),
      toolExecutionNotifications: notices.map(({ level, text }) => ({ level, message: messageOf(text) })),
    };
    const tool = { driver: { name: 'prek', version: VERSION, rules: [...this.rules.values()] } };
    return {
      $schema: SCHEMA,
      version: '2.1.0',
      runs: [{ tool, invocations: [invocation], columnKind: 'unicodeCodePoints', results }],
    };
  }
}

function ruleOf({ hook, record }: RecordedHook): object {
  const description = messageOf(hook.description?.trim() || hook.name || hook.id);
  return {
    id: titleOf(record),
    shortDescription: messageOf(hook.name || hook.id),
    fullDescription: description,
    help: description,
    defaultConfiguration: { level: hook.severity },
  };
}

/** The diff does not tell whose each change is, so a file's whole fix goes with the first result that it mends. */
function resultsOf(failures: Failure[], diff: string): object[][] {
  const unclaimed = replacementsIn(diff);
  return failures.map((failure) => {
    const { record, level, findings } = failure;
    const modified = new Set(record.modified_files);
    const firstUnworded = findings.findIndex(({ message }) => !message);
    return findings.map(({ file = configOf(failure), line, column, message }, i) => {
      const artifactLocation = { uri: file.split('/').map(uriSegment).join('/'), uriBaseId: '%SRCROOT%' };
      const region = { startLine: positionOf(line) ?? 1, startColumn: positionOf(line) && positionOf(column) };
      const replacements = modified.has(file) ? unclaimed.get(file) : undefined;
      if (replacements) unclaimed.delete(file);
      return {
        ruleId: titleOf(record),
        level,
        message: messageOf(message || verdictOf(record, i === firstUnworded)),
        locations: [{ physicalLocation: { artifactLocation, region } }],
        ...(replacements && { fixes: [{ artifactChanges: [{ artifactLocation, replacements }] }] }),
      };
    });
  });
}

/** Code scanning refuses a result with no location, so a failure that names no file is put on the project's config. */
function configOf({ project }: RecordedHook): string {
  return pathWithin(topOf(project), project.configFile) ?? (project.prefix || '.');
}

function verdictOf(record: HookRecord, withOutput: boolean): string {
  const { output } = record;
  const shown = output.length > MAX_OUTPUT ? `${output.slice(0, MAX_OUTPUT)}…` : output;
  return `${record.id} failed: ${failureOf(record)}\n${withOutput ? shown : ''}`.trimEnd();
}

/** Its results may be incomplete. */
function timeoutOf({ record, level }: Failure): Notice[] {
  return record.timed_out ? [{ level, text: `${titleOf(record)} timed out` }] : [];
}

function positionOf(digits: string | undefined): number | undefined {
  const position = Number(digits);
  return position >= 1 && position <= MAX_POSITION ? position : undefined;
}

function uriSegment(name: string): string {
  return encodeURIComponent(name.toWellFormed());
}

/** In a message `{0}` is a placeholder, and `[text](target)` a link. */
function messageOf(text: string): { text: string } {
  const plain = text.toWellFormed().replace(/[{}]/g, '$&$&');
  return { text: plain.includes('](') ? plain.replace(/[[\\\]]/g, '\\$&') : plain };
}
