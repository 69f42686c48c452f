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
import { measureShared } from './shared.mjs';
import { measureSynthetic } from './synthetic.mjs';
import { REAL, WORKLOADS } from './workloads.mjs';

/** No peer has these features, so each is measured against its own absence, and stays out of the chart. */
const WITHOUT_PEERS = {
  graph: (workload, _, scratch) => measureGraph(workload, OURS.program, scratch),
  shared: (workload, options, scratch) =>
    measureShared(
      workload,
      OURS.program,
      findTools([...Object.keys(TOOLS), 'turborepo-remote-cache'], options),
      scratch,
    ),
};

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
      if (WITHOUT_PEERS[name]) {
        console.log((await WITHOUT_PEERS[name](workload, options, scratch)).join('\n'));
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
