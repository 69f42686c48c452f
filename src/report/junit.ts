import { groupBy } from '../support/collections.ts';
import { slices } from '../support/pieces.ts';
import { failureOf, levelOf } from './record.ts';
import type { HookRecord, RunRecord } from './record-schema.ts';
import { inertData } from './workflow-commands.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** One suite for each project, and one case for each hook. */
export function* junitOf({ hooks, error, duration_ms }: RunRecord): Generator<string> {
  const errors = error === undefined ? 0 : 1;
  const totals = { name: 'prek', ...counts(hooks), tests: hooks.length + errors, errors, time: duration_ms / 1000 };
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${attributes(totals)}>\n`;
  for (const [project, own] of groupBy(hooks, (hook) => hook.project)) {
    yield `  <testsuite${attributes({ name: project, ...counts(own), errors: 0, time: seconds(own) })}>\n`;
    // GitLab shows only the first of two cases with one name.
    const seen = new Map<string, number>();
    for (const hook of own) {
      const number = (seen.get(hook.id) ?? 0) + 1;
      seen.set(hook.id, number);
      const name = number > 1 ? `${hook.id} (${number})` : hook.id;
      yield `    <testcase${attributes({ classname: project, name, time: seconds([hook]), ...placeOf(hook) })}>`;
      yield* bodyOf(hook);
      yield '</testcase>\n';
    }
    yield '  </testsuite>\n';
  }
  if (error !== undefined) {
    yield '  <testsuite name="prek" tests="1" failures="0" skipped="0" errors="1">\n';
    yield `    <testcase classname="prek" name="run"><error${attributes({ message: error })}/></testcase>\n`;
    yield '  </testsuite>\n';
  }
  yield '</testsuites>\n';
}

/** CI services link a failed case to it. */
function placeOf({ status, findings }: HookRecord): Record<string, string | number> {
  const first = status === 'failed' ? findings.find(({ is_new }) => is_new !== false) : undefined;
  return first ? { file: first.file, ...(first.line && { line: first.line }) } : {};
}

function bodyOf(hook: HookRecord): Iterable<string> {
  const { status, output, skip_reason, modified_files } = hook;
  if (status === 'skipped' || status === 'dry-run')
    return [
      `<skipped${attributes({ message: skip_reason === 'condition' ? (hook.reason ?? '') : (skip_reason ?? status) })}/>`,
    ];
  // JUnit has no warnings, and a CI service may fail its build for a `failure`.
  if (levelOf(hook) === 'warning') return element('system-out', [`Warning (${failureOf(hook)})`, output]);
  if (levelOf(hook) === 'error')
    return element('failure', [output || describe(hook), ...modified_files.map((file) => `modified: ${file}`)], {
      message: failureOf(hook),
    });
  return output ? element('system-out', [output]) : [];
}

/** For a hook whose output went to its `log_file`. */
function describe({ findings, modified_files }: HookRecord): string {
  return findings
    .filter(({ file, line, is_new }) => is_new !== false && (line || !modified_files.includes(file)))
    .map(({ file, line, column, message }) => `${[file, line, column].filter(Boolean).join(':')}: ${message}`)
    .join('\n');
}

function* element(name: string, lines: string[], values = {}): Generator<string> {
  yield `<${name}${attributes(values)}>`;
  for (const [i, line] of lines.filter(Boolean).entries()) {
    if (i > 0) yield '\n';
    for (const slice of slices(line)) yield escaped(slice);
  }
  yield `</${name}>`;
}

function counts(hooks: HookRecord[]): Record<string, number> {
  const having = (...statuses: string[]): number => hooks.filter(({ status }) => statuses.includes(status)).length;
  const failures = hooks.filter((hook) => levelOf(hook) === 'error').length;
  return { tests: hooks.length, failures, skipped: having('skipped', 'dry-run') };
}

function seconds(hooks: HookRecord[]): number {
  return hooks.reduce((sum, { duration_ms }) => sum + duration_ms, 0) / 1000;
}

function attributes(values: Record<string, string | number>): string {
  const quoted = (value: string): string => escaped(value).replace(/["\t\n]/g, entity);
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${quoted(String(value))}"`)
    .join('');
}

/** XML 1.0 has no way at all to write most control characters. */
function escaped(text: string): string {
  const legal = text.replace(/[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu, '\ufffd');
  return inertData(legal.replace(/[&<>\r]/g, entity), entity);
}

function entity(char: string): string {
  return ENTITIES[char] ?? `&#${char.charCodeAt(0)};`;
}
