// Words results, which have the shape `{workload: {runner: {ms, megabytes}}}`.
import { OURS, PEERS } from './runners.mjs';
import { WORKLOADS } from './workloads.mjs';

const LEVEL_BELOW = 1.05;

export const duration = (ms) => `${Math.round(ms).toLocaleString('en')} ms`;
const figure = ({ ms, megabytes }) => `${duration(ms)}${megabytes ? `, ${Math.round(megabytes)} MB` : ''}`;

/** How prek-ts compares with the fastest peer, if any took part. Wins and losses are worded alike. */
export function verdict(byRunner) {
  const peers = Object.keys(byRunner).filter((name) => name in PEERS);
  const [fastest] = peers.toSorted((a, b) => byRunner[a].ms - byRunner[b].ms);
  if (!fastest) return undefined;
  const ratio = byRunner[OURS.name].ms / byRunner[fastest].ms;
  const factor = Math.max(ratio, 1 / ratio);
  if (factor < LEVEL_BELOW) return { outcome: 'level', text: `level with ${fastest}` };
  const outcome = ratio > 1 ? 'slower' : 'faster';
  return { outcome, text: `${factor.toFixed(1)}× ${outcome} than ${fastest}` };
}

export function line(name, byRunner) {
  const cells = Object.entries(byRunner).map(([runner, sample]) => `${runner} ${figure(sample)}`);
  return `${name}: ${cells.join(' | ')}`;
}

/** Markdown, with a column for each runner that took part in anything. */
export function table(results) {
  const runners = [...new Set(Object.values(results).flatMap(Object.keys))];
  const head = ['Workload', 'What it is', ...runners, 'Against the fastest peer'];
  const body = Object.entries(results).map(([name, byRunner]) => [
    name,
    WORKLOADS[name].title,
    ...runners.map((runner) => (byRunner[runner] ? figure(byRunner[runner]) : '–')),
    verdict(byRunner)?.text ?? '–',
  ]);
  const widths = head.map((_, i) => Math.max(...[head, ...body].map((cells) => cells[i].length)));
  const rows = [head, widths.map((width) => '-'.repeat(width)), ...body];
  return rows.map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`).join('\n');
}
