// Workflow commands and a step summary for GitHub Actions.
import { linePieces } from '../support/pieces.ts';
import { visible } from '../support/style.ts';
import { blamesOf, inTurns } from './blames.ts';
import { failureOf, type Level, type RecordedHook, titleOf } from './record.ts';
import type { FindingRecord, HookRecord, RunRecord } from './record-schema.ts';
import { inert } from './workflow-commands.ts';

/** GitHub shows no more errors than this for a step, and as many warnings. */
const MAX_ANNOTATIONS = 10;
/** GitHub refuses a summary of over 1 MiB. */
const MAX_SUMMARY_BYTES = 900_000;
const MAX_MESSAGE = 4000;
const MAX_SUMMARY_OUTPUT = 8000;

interface Failure {
  title: string;
  /** At least one. */
  annotations: string[];
}

/** The annotations come last, since the few that GitHub shows can be shared only once every failure is known. */
export function* githubEndingOf({ hooks, diff, error }: RunRecord): Generator<string> {
  const own = error === undefined ? [] : [ownAnnotation('error', error)];
  if (diff) yield* folded('Changes by hooks', diff.trimEnd());
  yield lines([
    ...shared(failuresOf(hooks, 'warning'), 'warning', MAX_ANNOTATIONS),
    ...shared(failuresOf(hooks, 'error'), 'error', MAX_ANNOTATIONS - own.length),
    ...own,
  ]);
}

function failuresOf(hooks: HookRecord[], level: Level): Failure[] {
  return hooks.flatMap((record) => {
    const annotations = blamesOf(record)
      .filter((blame) => blame.level === level && blame.finding?.is_new !== false)
      .slice(0, MAX_ANNOTATIONS)
      .map(({ finding }) => annotationOf(finding, record, level));
    return annotations.length > 0 ? { title: titleOf(record), annotations } : [];
  });
}

/** The hooks' verdicts and output. */
export function* githubGroupsOf(
  hooks: RecordedHook[],
  wasShown?: ReadonlySet<RecordedHook['hook']>,
): Generator<string> {
  for (const { hook, record } of hooks) {
    const heading = `${verdictOf(record)}: ${titleOf(record)}`;
    if (record.output && !wasShown?.has(hook)) yield* folded(heading, record.output);
    else yield `${inert(visible(heading).replaceAll('\n', ' '))}\n`;
  }
}

export function githubSummaryOf({ passed, hooks, error }: RunRecord): string {
  const ran = hooks.filter(({ status }) => status !== 'skipped');
  const failed = ran.filter(({ status }) => status === 'failed');
  const warned = failed.filter(({ severity }) => severity).length;
  const row = (hook: HookRecord): string =>
    `| ${markup(hook.project)} | ${markup(hook.id)} | ${verdictOf(hook)} | ${(hook.duration_ms / 1000).toFixed(1)} s |`;
  const details = (hook: HookRecord): string =>
    `\n<details><summary>${markup(titleOf(hook))}</summary><pre>${markup(hook.output.slice(0, MAX_SUMMARY_OUTPUT))}</pre></details>`;
  const parts = [
    `### prek ${passed ? 'passed' : 'failed'}\n`,
    ...(error === undefined ? [] : [`${markup(error)}\n`]),
    `${ran.length} run, ${failed.length - warned} failed, ${warned > 0 ? `${warned} warned, ` : ''}${hooks.length - ran.length} skipped.\n`,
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

/** Each hook gets a place in turn. If there are more hooks than places, the last place names the rest. */
function shared(failures: Failure[], level: Level, places: number): string[] {
  const annotations = failures.map((failure) => failure.annotations);
  if (failures.length <= places) return inTurns(annotations, places);
  const rest = failures.slice(places - 1).map(({ title }) => title);
  const summary = `${rest.length} more hooks ${level === 'error' ? 'failed' : 'warned'}: ${rest.join(', ')}`;
  return [...inTurns(annotations, places - 1), ownAnnotation(level, summary)];
}

function ownAnnotation(level: Level, message: string): string {
  return `::${level} title=prek::${data(message)}`;
}

function annotationOf(finding: FindingRecord | undefined, record: HookRecord, level: Level): string {
  const {
    file,
    line,
    column,
    end_line: endLine = line,
    end_column: endColumn,
    rule = record.id,
    message,
  } = finding ?? {};
  // GitHub takes columns only within one line.
  const end = endLine === line ? { endColumn } : { endLine };
  const properties = Object.entries({ file, line, col: column, ...end, title: titleOf(record) }).flatMap(
    ([name, value]) => (value ? `${name}=${data(String(value)).replace(/[:,]/g, encodeURIComponent)}` : []),
  );
  const said = message && (rule === record.id || message.includes(rule) ? message : `${message} [${rule}]`);
  return `::${level} ${properties.join(',')}::${data(said?.slice(0, MAX_MESSAGE) || `${record.id} failed: ${failureOf(record)}`)}`;
}

function verdictOf(hook: HookRecord): string {
  const labels = { passed: 'Passed', cached: 'Passed (cached)', skipped: 'Skipped', 'dry-run': 'Dry run' };
  if (hook.status !== 'failed') return labels[hook.status];
  return `${hook.severity ? 'Warning' : 'Failed'} (${failureOf(hook)})`;
}

/**
 * The runner obeys a line that starts with `::` after any spaces, so each line gets a margin. Its space keeps the
 * matcher that actions/setup-node adds for tsc from making annotations of its own.
 */
function* folded(heading: string, text: string): Generator<string> {
  yield `::group::${data(heading)}\n`;
  for (const piece of linePieces(text)) {
    const body = piece.replace(/\r$/, '').split(/\r\n?|\n/);
    yield inert(visible(` | ${body.join('\n | ')}\n`));
  }
  yield '::endgroup::\n';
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
