const COLORS = ['#0969da', '#8c959f', '#bf8700'];
const [LEFT, WIDTH, BAR] = [170, 400, 18];

/** Bars for `{workload: {runner: {ms}}}`. Each workload has its own scale, from zero to its slowest runner. */
export function chart(results) {
  const parts = [];
  let y = 12;
  for (const [workload, byRunner] of Object.entries(results)) {
    const slowest = Math.max(...Object.values(byRunner).map(({ ms }) => ms));
    parts.push(`<text x="10" y="${y + 13}" font-weight="bold">${workload}</text>`);
    for (const [i, [runner, { ms }]] of Object.entries(byRunner).entries()) {
      const width = Math.max(1, Math.round((ms / slowest) * WIDTH));
      parts.push(
        `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${runner}</text>`,
        `<rect x="${LEFT}" y="${y + 1}" width="${width}" height="${BAR - 3}" fill="${COLORS[i]}"/>`,
        `<text x="${LEFT + width + 6}" y="${y + 13}">${Math.round(ms).toLocaleString('en')} ms</text>`,
      );
      y += BAR;
    }
    y += 12;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="660" height="${y}" font-family="sans-serif" font-size="13">
<title>Median wall time of each runner; shorter is faster</title>
<rect width="660" height="${y}" fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}
