// Times the runner alone, on builtins and on hooks that do nothing. The runners share one repository.
import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate, git, settle } from './monorepo.mjs';
import { environment, takeTurns, timeCommand } from './turns.mjs';

const READERS_OF_THE_CONFIG = ['prek-ts', 'prek', 'pre-commit'];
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

function timeOnce({ name, program, extraArgs = [], variables }, workload, scratch, expectedStatus) {
  const home = join(scratch, `home-${name}`);
  if (workload.isCold) rmSync(home, { recursive: true, force: true });
  const env = environment({ PREK_HOME: home, PRE_COMMIT_HOME: home, ...variables });
  const peakFile = join(scratch, 'peak');
  const wrapper = GNU_TIME ? ['/usr/bin/time', '-q', '-f', '%M', '-o', peakFile] : [];
  const command = [...wrapper, program, ...workload.args, ...extraArgs];
  const { ms } = timeCommand(name, command, { cwd: join(scratch, 'repo'), env, expectedStatus });
  return { ms, megabytes: GNU_TIME ? Number(readFileSync(peakFile, 'utf8')) / 1024 : undefined };
}

export async function measureSynthetic(workload, runners, scratch) {
  const repo = join(scratch, 'repo');
  const sources = generate(repo, workload.files, workload.configs(asBuiltins));
  writeFileSync(join(repo, '.git/flat.yaml'), JSON.stringify({ repos: flattened(workload.configs(asPrograms)) }));
  await settle(repo);

  const stage = (files, line) => {
    for (const file of files) appendFileSync(join(repo, file), line);
    git(repo, 'add', '-u');
  };
  const able = runners.filter(({ kind }) => READERS_OF_THE_CONFIG.includes(kind));
  return takeTurns(able, {
    rounds: workload.rounds,
    beforeRound: (round) => workload.edits && stage(sources.slice(0, workload.edits), `round = ${round}\n`),
    turn: (runner) => timeOnce(runner, workload, scratch, 0),
    catchFault(runner) {
      stage(sources.slice(-1), 'fault = 1 \n');
      timeOnce(runner, runner.isSlow ? { args: ['run', 'trailing-whitespace'] } : workload, scratch, 1);
    },
  });
}
