// npm run bench -- [OPTION...] [WORKLOAD...]; docs/benchmark.md has the options.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { measureGraph } from './graph.mjs';
import { TOOLS } from './packages.mjs';
import { measureReal } from './real.mjs';
import { line, table } from './results.mjs';
import { findRunners, findTools, OURS, PEERS } from './runners.mjs';
import { measureSynthetic } from './synthetic.mjs';
import { REAL, WORKLOADS } from './workloads.mjs';

function readArguments() {
  const text = { type: 'string' };
  const plain = Object.fromEntries([...Object.keys(PEERS), 'tools', 'rounds', 'chart'].map((name) => [name, text]));
  const { values: options, positionals } = parseArgs({
    options: { ...plain, without: { ...text, multiple: true } },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(options.rounds ?? '1')) throw new Error('--rounds takes a whole number from 1');
  const known = Object.keys(WORKLOADS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`no workload \`${unknown}\`; there are ${known.join(', ')}`);
  const isWanted = (name) => (positionals.length > 0 ? positionals.includes(name) : !WORKLOADS[name].isOptional);
  return { options, names: known.filter(isWanted) };
}

async function main() {
  const { options, names } = readArguments();
  const runners = findRunners(options);
  const needsTools = names.some((name) => REAL[name] && !REAL[name].isIdle);
  const tools = needsTools ? findTools(Object.keys(TOOLS), options) : {};

  console.log(`${cpus().length} x ${cpus()[0].model}, ${process.platform}, Node ${process.versions.node}`);
  const results = {};
  for (const name of names) {
    const workload = { ...WORKLOADS[name], rounds: Number(options.rounds ?? WORKLOADS[name].rounds) };
    const scratch = mkdtempSync(join(tmpdir(), 'prek-bench-'));
    try {
      // No peer has a graph, so it is measured against its own absence, and stays out of the chart.
      if (name === 'graph') {
        console.log((await measureGraph(workload, OURS.program, scratch)).join('\n'));
        continue;
      }
      results[name] = REAL[name]
        ? await measureReal(workload, runners, tools, scratch)
        : await measureSynthetic(workload, runners, scratch);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
    console.log(line(name, results[name]));
  }
  if (Object.keys(results).length === 0) return;
  console.log(`\n${table(results)}`);
  if (options.chart) writeFileSync(options.chart, chart(results));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
