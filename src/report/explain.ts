// The words of `run --explain`.
import type { Difference } from '../cache/last-pass.ts';
import type { PlannedHook } from '../plan/plan.ts';
import type { CacheState, Explanation, Program, SharedId } from '../run/explain/explanation.ts';
import { groupBy } from '../support/collections.ts';
import { displayPath, trueFolder } from '../support/paths.ts';
import { type Style, visible } from '../support/style.ts';
import { countOf, hookLabel, quoteSome } from '../support/wording.ts';
import { quoteWord } from '../syntax/shell-words.ts';

type Fact = [label: string, text: string];
type Quote = (names: string[]) => string;

const LABEL_COLUMNS = 10;
const NAMES_SHOWN = 5;
const SKIPS = {
  skipped: 'it is skipped by `--skip`, `PREK_SKIP` or `SKIP`',
  'no-files': 'no file sets it off',
  condition: 'a condition skips it',
};
const WIDTHS = { file: 'its files', project: 'its project and what that depends on', tree: 'the whole tree' };

/** Unless `isComplete`, long lists of names are cut short. */
export function explanationsAsText(explanations: Explanation[], style: Style, isComplete: boolean): string {
  const quote: Quote = (names) => quoteSome(names, isComplete ? Number.POSITIVE_INFINITY : NAMES_SHOWN);
  const oneLine = (text: string): string => visible(text).replaceAll('\n', '\\n');
  const blocks = explanations.map((explanation) => {
    const { project, planned } = explanation;
    const lines = [...factsOf(explanation, quote), ...idsOf(explanation, isComplete)].map(
      ([label, text]) => `  ${style.cyan((label && `${label}:`).padEnd(LABEL_COLUMNS))}${oneLine(text)}\n`,
    );
    return `${style.bold(oneLine(hookLabel(project.path, planned.hook.id)))}\n${lines.join('')}`;
  });
  return blocks.join('\n');
}

function factsOf({ planned, turnedAway, program, cache }: Explanation, quote: Quote): Fact[] {
  const isCached = cache?.kind === 'looked-up' && !cache.remaining;
  const verdict = planned.skipReason ? 'no' : isCached ? 'no, since it has passed; otherwise' : 'yes';
  return [
    ['runs', `${verdict}${isCached ? '' : ','} ${causeOf(planned, quote)}`],
    ...listed(
      'left out',
      [...turnedAway].map(([filter, paths]) => `${quote(paths)}: ${filter}`),
    ),
    ...listed('program', program ? [programOf(program)] : []),
    ...(program?.kind === 'in-process' ? listed('cache', ['only in large runs, file by file']) : []),
    ...(cache ? cacheFactsOf(cache, planned, quote) : []),
  ];
}

function listed(label: string, texts: string[]): Fact[] {
  return texts.map((text, i) => [i === 0 ? label : '', text]);
}

function causeOf({ files, skipReason, reason, deletions }: PlannedHook, quote: Quote): string {
  if (reason || skipReason) return `because ${reason ?? SKIPS[skipReason ?? 'no-files']}`;
  if (files.length > 0) return `because it takes ${quote(files)}`;
  return deletions ? 'because one of its files was deleted' : 'because it has `always_run`';
}

function programOf(program: Program): string {
  if (program.kind === 'in-process') return 'none, since prek runs it in its own process';
  if (program.kind === 'not-ready') return `not ready: ${program.reason}`;
  const real = trueFolder(program.path);
  const command = [displayPath(program.path), ...program.args].map(quoteWord).join(' ');
  return real === program.path ? command : `${command} (a link to ${displayPath(real)})`;
}

function cacheFactsOf(cache: CacheState, { files }: PlannedHook, quote: Quote): Fact[] {
  if (cache.kind === 'off') return [['cache', `no pass is recorded, because ${cache.reason}`]];
  const { inputs, remaining, differences, written, obstacle } = cache;
  const rests = inputs.flatMap(({ width, reason, parts }) => [
    `${WIDTHS[width]}, because ${reason}`,
    ...parts.flatMap(({ name, labels }) =>
      name === 'definition' || !labels?.length ? [] : `${name}: ${name === 'files' ? labels.length : quote(labels)}`,
    ),
  ]);
  const share =
    remaining && remaining.length < files.length ? ` for ${countOf(remaining.length, 'file')} of ${files.length}` : '';
  const state = obstacle
    ? [`no pass can be recorded, because ${obstacle}`]
    : !remaining
      ? [`its pass is cached${cache.isFromRemote ? ', and came from the shared remote cache' : ''}`]
      : missOf(`no pass${share}`, differences, quote);
  const spoilt =
    written.length > 0
      ? [`when it last passed, nothing was recorded, because of writes to ${quote(written)} meanwhile`]
      : [];
  return [...listed('rests on', rests), ...listed('cache', [...spoilt, ...state])];
}

/** One to a line, so that `diff` shows what keeps two machines apart. */
function idsOf({ cache }: Explanation, isComplete: boolean): Fact[] {
  if (cache?.kind !== 'looked-up' || !cache.sharedIds) return [];
  const linesOf = ({ part, id, entries }: SharedId): string[] =>
    entries.length > 0 && (isComplete || entries.length <= NAMES_SHOWN)
      ? entries.map((entry) => `${entry.id()} ${part}: \`${entry.label}\``)
      : [`${id} ${part}`];
  const heading = "another machine's pass counts only if all of these are the same there";
  return listed('ids', [heading, ...cache.sharedIds.flatMap(linesOf)]);
}

function missOf(start: string, differences: Difference[] | undefined, quote: Quote): string[] {
  if (!differences) return [`${start}, and none is known from this work tree`];
  if (differences.length === 0)
    return [`${start}, although its last had these inputs: that one was of its fixing form, or is no longer kept`];
  const lines = differences.flatMap(({ part, entries }) =>
    entries.length === 0
      ? `${part}: changed`
      : [...groupBy(entries, ({ verb }) => verb)].map(
          ([verb, own]) => `${part}, ${verb}: ${quote(own.map(({ label }) => label))}`,
        ),
  );
  return [`${start}; since its last:`, ...lines];
}
