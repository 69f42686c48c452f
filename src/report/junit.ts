import { groupBy } from '../support/collections.ts';
import { failureOf, levelOf } from './record.ts';
import type { HookRecord, RunRecord } from './record-schema.ts';

/** One suite for each project, and one case for each hook. */
export function junitOf({ hooks, error, duration_ms }: RunRecord): string {
  const suites = [...groupBy(hooks, ({ project }) => project)].flatMap(([name, own]) => [
    `  <testsuite${attributes({ name, ...counts(own), errors: 0, time: seconds(own) })}>`,
    ...own.map((hook, i) => `    ${caseOf(hook, own.slice(0, i))}`),
    '  </testsuite>',
  ]);
  const errors = error === undefined ? 0 : 1;
  if (error !== undefined) {
    suites.push(
      '  <testsuite name="prek" tests="1" failures="0" skipped="0" errors="1">',
      `    <testcase classname="prek" name="run"><error${attributes({ message: error })}/></testcase>`,
      '  </testsuite>',
    );
  }
  const totals = { name: 'prek', ...counts(hooks), tests: hooks.length + errors, errors, time: duration_ms / 1000 };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    ...suites,
    '</testsuites>\n',
  ].join('\n');
}

function caseOf(hook: HookRecord, earlier: HookRecord[]): string {
  const { project, id, status, output, skip_reason, modified_files } = hook;
  // GitLab shows only the first of two cases with one name.
  const namesakes = earlier.filter((other) => other.id === id).length;
  const name = namesakes > 0 ? `${id} (${namesakes + 1})` : id;
  let body = output && `<system-out>${escaped(output)}</system-out>`;
  if (status === 'skipped' || status === 'dry-run')
    body = `<skipped${attributes({ message: skip_reason === 'condition' ? (hook.reason ?? '') : (skip_reason ?? status) })}/>`;
  // JUnit has no warnings, and a CI service may fail its build for a `failure`.
  if (levelOf(hook) === 'warning')
    body = `<system-out>${escaped(`Warning (${failureOf(hook)})\n${output}`.trimEnd())}</system-out>`;
  if (levelOf(hook) === 'error') {
    const text = [output, ...modified_files.map((file) => `modified: ${file}`)].filter(Boolean).join('\n');
    body = `<failure${attributes({ message: failureOf(hook) })}>${escaped(text)}</failure>`;
  }
  return `<testcase${attributes({ classname: project, name, time: seconds([hook]) })}>${body}</testcase>`;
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
  return text.replace(/[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu, '\ufffd').replace(/[&<>\r]/g, entity);
}

function entity(char: string): string {
  return { '&': '&amp;', '<': '&lt;', '>': '&gt;' }[char] ?? `&#${char.charCodeAt(0)};`;
}
