import { duration, verdict } from './results.mjs';
import { OURS } from './runners.mjs';
import { REAL, WORKLOADS } from './workloads.mjs';

const [WIDTH, MARGIN, BARS_LEFT, LONGEST_BAR, ROW] = [720, 12, 130, 490, 18];
const COLORS = { ours: '#0969da', other: '#afb8c1', faster: '#1a7f37', slower: '#cf222e', level: '#57606a' };

const text = (x, y, words, attributes = '') => `<text x="${x}" y="${y + 13}" ${attributes}>${words}</text>`;

/** Bars for each workload, on its own scale from zero to its slowest runner. The real workloads come first. */
export function chart(results) {
  const names = Object.keys(results);
  const sections = [
    ['A JavaScript monorepo: real commits and tools', names.filter((name) => REAL[name])],
    ['The runner alone: builtins and idle hooks', names.filter((name) => !REAL[name])],
  ].filter(([, members]) => members.length > 0);
  const parts = [];
  let y = MARGIN;
  for (const [title, members] of sections) {
    parts.push(
      text(MARGIN, y, title, 'font-size="16" font-weight="bold"'),
      `<rect x="${MARGIN}" y="${y + 21}" width="${WIDTH - 2 * MARGIN}" height="1" fill="${COLORS.other}"/>`,
    );
    y += ROW + MARGIN;
    for (const name of members) {
      parts.push(...heading(name, results[name], y), ...bars(results[name], y + ROW + 2));
      y += (Object.keys(results[name]).length + 1) * ROW + MARGIN;
    }
    y += MARGIN;
  }
  const note = 'Median wall time; shorter is faster. Each workload has its own scale.';
  const height = y + ROW + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13">
<title>${note}</title>
<rect width="${WIDTH}" height="${height}" fill="#fff"/>
${parts.join('\n')}
${text(MARGIN, y, note, `fill="${COLORS.level}"`)}
</svg>
`;
}

function heading(name, byRunner, y) {
  const parts = [text(MARGIN, y, name, 'font-weight="bold"'), text(BARS_LEFT, y, WORKLOADS[name].title)];
  const result = verdict(byRunner);
  if (!result) return parts;
  const style = `text-anchor="end" font-weight="bold" fill="${COLORS[result.outcome]}"`;
  return [...parts, text(WIDTH - MARGIN, y, result.text, style)];
}

function bars(byRunner, top) {
  const slowest = Math.max(...Object.values(byRunner).map(({ ms }) => ms));
  return Object.entries(byRunner).flatMap(([runner, { ms }], i) => {
    const y = top + i * ROW;
    const width = Math.max(1, Math.round((ms / slowest) * LONGEST_BAR));
    const color = runner === OURS.name ? COLORS.ours : COLORS.other;
    return [
      text(BARS_LEFT - 8, y, runner, 'text-anchor="end"'),
      `<rect x="${BARS_LEFT}" y="${y + 1}" width="${width}" height="${ROW - 3}" fill="${color}"/>`,
      text(BARS_LEFT + width + 6, y, duration(ms)),
    ];
  });
}
