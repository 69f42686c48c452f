// npm run bench -- [--prek PATH] [--pre-commit PATH] [--chart FILE] [WORKLOAD...]
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { generate, git } from './monorepo.mjs';
import { WORKLOADS } from './workloads.mjs';

const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');
const SCRIPT_NAMES = { 'trailing-whitespace': 'trailing-whitespace-fixer' };
const TYPES = { 'check-json': 'json', 'check-yaml': 'yaml', 'check-toml': 'toml' };

const asBuiltins = (ids) => ({ repo: 'builtin', hooks: ids.map((id) => ({ id })) });
// pre-commit runs the programs of an installed pre-commit-hooks, so that no network is timed.
const asPrograms = (ids) => ({
  repo: 'local',
  hooks: ids.map((id) => ({
    id,
    name: id,
    language: 'system',
    entry: SCRIPT_NAMES[id] ?? id,
    types: [TYPES[id] ?? 'text'],
  })),
});

/** pre-commit has no nested projects: their hooks go into the root config, each kept to its folder. */
function flattened(configs) {
  const scoped = Object.entries(configs).flatMap(([folder, repos]) =>
    repos.flatMap(({ hooks }) => hooks.map((hook) => (folder === '.' ? hook : { ...hook, files: `^${folder}/` }))),
  );
  return [{ repo: 'local', hooks: scoped }];
}

function timeOnce({ name, program, extraArgs = [] }, workload, scratch, expectedStatus) {
  const home = join(scratch, `home-${name}`);
  if (workload.isCold) rmSync(home, { recursive: true, force: true });
  const env = { ...process.env, PREK_HOME: home, PRE_COMMIT_HOME: home, NODE_EXTRA_CA_CERTS: undefined };
  const peakFile = join(scratch, 'peak');
  const wrapper = GNU_TIME ? ['/usr/bin/time', '-q', '-f', '%M', '-o', peakFile] : [];
  const [file, ...args] = [...wrapper, program, ...workload.args, ...extraArgs];
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(file, args, { cwd: join(scratch, 'repo'), env });
  const ms = performance.now() - started;
  if (status !== expectedStatus)
    throw new Error(`${name} exited ${status}, not ${expectedStatus}\n${error ?? `${stdout}${stderr}`}`);
  return { ms, megabytes: GNU_TIME ? Number(readFileSync(peakFile, 'utf8')) / 1024 : undefined };
}

async function measure(workload, runners, scratch) {
  const repo = join(scratch, 'repo');
  const sources = generate(repo, workload.files, workload.configs(asBuiltins));
  writeFileSync(join(repo, '.git/flat.yaml'), JSON.stringify({ repos: flattened(workload.configs(asPrograms)) }));
  // Git rereads files that are as new as its index, which a real work tree's seldom are.
  await delay(2100);
  git(repo, 'status', '--short');

  const samples = new Map(runners.map((runner) => [runner, []]));
  for (let round = 0; round <= workload.rounds; round++) {
    for (const file of sources.slice(0, workload.edits ?? 0)) appendFileSync(join(repo, file), `round = ${round}\n`);
    if (workload.edits) git(repo, 'add', '-u');
    for (const runner of round % 2 ? runners.toReversed() : runners) {
      if (runner.isSlow && round !== 1) continue;
      const sample = timeOnce(runner, workload, scratch, 0);
      if (round > 0) samples.get(runner).push(sample);
    }
  }
  // A runner that is quick because it checks nothing must not win.
  for (const runner of runners) {
    appendFileSync(join(repo, sources.at(-1)), 'fault = 1 \n');
    git(repo, 'add', '-u');
    timeOnce(runner, runner.isSlow ? { args: ['run', 'trailing-whitespace'] } : workload, scratch, 1);
  }
  const median = (list) => list.toSorted((a, b) => a.ms - b.ms)[list.length >> 1];
  return Object.fromEntries([...samples].map(([{ name }, list]) => [name, median(list)]));
}

async function main() {
  const text = { type: 'string' };
  const { values, positionals } = parseArgs({
    options: { prek: text, 'pre-commit': text, chart: text },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !Object.hasOwn(WORKLOADS, name));
  if (unknown) throw new Error(`no workload \`${unknown}\`; there are ${Object.keys(WORKLOADS).join(', ')}`);
  const runners = [
    { name: 'prek-ts', program: fileURLToPath(new URL('../dist/prek.js', import.meta.url)) },
    values.prek && { name: 'prek', program: resolve(values.prek) },
    values['pre-commit'] && {
      name: 'pre-commit',
      program: resolve(values['pre-commit']),
      extraArgs: ['--config', '.git/flat.yaml'],
      // It takes up to minutes and keeps nothing, so one run has to do.
      isSlow: true,
    },
  ].filter(Boolean);

  console.log(`${cpus().length} x ${cpus()[0].model}, ${process.platform}, Node ${process.versions.node}`);
  const usual = Object.keys(WORKLOADS).filter((name) => !WORKLOADS[name].isOptional);
  const results = {};
  for (const name of positionals.length > 0 ? positionals : usual) {
    const scratch = mkdtempSync(join(tmpdir(), 'prek-bench-'));
    try {
      results[name] = await measure(WORKLOADS[name], runners, scratch);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
    const cells = Object.entries(results[name]).map(
      ([runner, { ms, megabytes }]) =>
        `${runner} ${ms.toFixed(0)} ms${megabytes ? `, ${megabytes.toFixed(0)} MB` : ''}`,
    );
    console.log(`${name}: ${cells.join(' | ')}`);
  }
  if (values.chart) writeFileSync(values.chart, chart(results));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
