// Workflow commands and a step summary for GitHub Actions.
import { type Finding, findingsIn } from './findings.ts';
import { failureOf, type RecordedHook } from './record.ts';
import type { HookRecord, RunRecord } from './record-schema.ts';
import { visible } from './style.ts';

/** GitHub shows no more than this for a job. */
const MAX_ANNOTATIONS = 50;
/** GitHub refuses a summary of over 1 MiB. */
const MAX_SUMMARY_BYTES = 900_000;
const MAX_SUMMARY_OUTPUT = 8000;

export function githubLogOf(hooks: RecordedHook[]): string {
  return lines(
    hooks.flatMap((hook) => {
      const { record } = hook;
      const heading = `${verdictOf(record)}: ${titleOf(record)}`;
      const log = record.output ? folded(heading, record.output) : [inert(heading)];
      return record.status === 'failed' ? [...log, ...annotationsOf(hook)] : log;
    }),
  );
}

export function githubEndingOf({ diff, error }: RunRecord): string {
  return lines([
    ...(diff ? folded('Changes by hooks', diff.trimEnd()) : []),
    ...(error === undefined ? [] : [`::error title=prek::${data(error)}`]),
  ]);
}

export function githubSummaryOf({ passed, hooks, error }: RunRecord): string {
  const ran = hooks.filter(({ status }) => status !== 'skipped');
  const failed = ran.filter(({ status }) => status === 'failed');
  const row = (hook: HookRecord): string =>
    `| ${markup(hook.project)} | ${markup(hook.id)} | ${verdictOf(hook)} | ${(hook.duration_ms / 1000).toFixed(1)} s |`;
  const details = (hook: HookRecord): string =>
    `\n<details><summary>${markup(titleOf(hook))}</summary><pre>${markup(hook.output.slice(0, MAX_SUMMARY_OUTPUT))}</pre></details>`;
  const parts = [
    `### prek ${passed ? 'passed' : 'failed'}\n`,
    ...(error === undefined ? [] : [`${markup(error)}\n`]),
    `${ran.length} run, ${failed.length} failed, ${hooks.length - ran.length} skipped.\n`,
    '| Project | Hook | Result | Time |\n| --- | --- | --- | --: |',
    ...ran.map(row),
    ...failed.filter(({ output }) => output).map(details),
  ];
  let size = 0;
  const fitting = parts.filter((part) => {
    size += Buffer.byteLength(part) + 1;
    return size < MAX_SUMMARY_BYTES;
  });
  return lines([...fitting, '']);
}

function annotationsOf({ project, record }: RecordedHook): string[] {
  const findings: Partial<Finding>[] = [];
  for (const finding of findingsIn(record.output, project)) if (findings.push(finding) === MAX_ANNOTATIONS) break;
  const unnamed = record.modified_files.filter((file) => !findings.some((finding) => finding.file === file));
  const all = [...findings, ...unnamed.map((file): Partial<Finding> => ({ file, message: 'modified by this hook' }))];
  if (all.length === 0 || record.timed_out) all.unshift({});
  return all.slice(0, MAX_ANNOTATIONS).map(({ file, line, column, message }) => {
    const properties = Object.entries({ file, line, col: column, title: titleOf(record) }).flatMap(([name, value]) =>
      value ? `${name}=${data(value).replace(/[:,]/g, encodeURIComponent)}` : [],
    );
    return `::error ${properties.join(',')}::${data(message || `${record.id} failed: ${failureOf(record)}`)}`;
  });
}

function titleOf({ project, id }: HookRecord): string {
  return project === '.' ? id : `${project}:${id}`;
}

function verdictOf(hook: HookRecord): string {
  const labels = { passed: 'Passed', cached: 'Passed (cached)', skipped: 'Skipped', 'dry-run': 'Dry run' };
  return hook.status === 'failed' ? `Failed (${failureOf(hook)})` : labels[hook.status];
}

/** The runner obeys a line that starts with `::` after any spaces, so each line gets a margin. */
function folded(heading: string, text: string): string[] {
  const body = text.split(/\r\n?|\n/).map((line) => `| ${inert(line)}`);
  return [`::group::${data(heading)}`, ...body, '::endgroup::'];
}

/** The runner also obeys its older `##[command]` form, anywhere in a line. */
function inert(text: string): string {
  return visible(text).replaceAll('\n', ' ').replaceAll('##[', '## [');
}

function data(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent).replaceAll('##[', '## [');
}

/** Means nothing to Markdown or to HTML. */
function markup(text: string): string {
  return visible(text).replace(/[\n!#$&*:<>@[\\\]_`|~]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function lines(items: string[]): string {
  return items.map((line) => `${line}\n`).join('');
}
