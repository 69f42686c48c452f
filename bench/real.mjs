// Times what a developer does. Each runner has a repository of its own, with its own git hook.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { commitAll, git, settle, writeIn } from './monorepo.mjs';
import { edits, generatePackages, TOOLS } from './packages.mjs';
import { OURS } from './runners.mjs';
import { SETUPS } from './setups.mjs';
import { environment, takeTurns, timeCommand } from './turns.mjs';

const GIT_CONFIG = '[user]\nname = bench\nemail = bench@example.com\n[gc]\nauto = 0\n';
// Unstaged, and rejected by every tool: a runner passes only if it hides this from them.
const DRAFT = 'export const unfinished = (\n';

export async function measureReal(workload, runners, tools, scratch) {
  const sides = runners
    .filter(({ kind }) => (workload.isAllFiles ? SETUPS[kind]?.allFiles : SETUPS[kind]))
    .map((runner) => setUp(runner, workload, tools, join(scratch, runner.name.replace(' ', '-'))));
  await settle(...sides.map(({ repo }) => repo));
  const watching = workload.watchSeconds ? sides.filter(({ kind }) => SETUPS[kind].watch) : [];
  try {
    for (const side of watching) startWatcher(side);
    return await takeTurns(sides, {
      rounds: workload.rounds,
      turn: (side, round) => turn(side, workload, round),
      catchFault: (side) => catchFaults(side, workload),
    });
  } finally {
    await Promise.all(watching.map(stopWatcher));
  }
}

function setUp(runner, workload, tools, folder) {
  const { files, install, hookScript, allFiles } = SETUPS[runner.kind];
  const repo = join(folder, 'repo');
  generatePackages(repo);
  for (const [path, text] of Object.entries(files)) writeIn(repo, path, text);
  commitAll(repo);

  // Only the three tools are linked, since the folder that they come from may hold another `node`.
  const bin = join(repo, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  if (workload.isIdle) writeStandIns(bin, 'exit 0');
  else for (const [name, path] of Object.entries(tools)) symlinkSync(path, join(bin, name));

  writeIn(folder, 'gitconfig', GIT_CONFIG);
  const env = environment({
    PATH: `${bin}${delimiter}${process.env.PATH}`,
    GIT_CONFIG_GLOBAL: join(folder, 'gitconfig'),
    GIT_CONFIG_NOSYSTEM: '1',
    PREK_HOME: join(folder, 'store'),
    LEFTHOOK_BIN: runner.program,
    BENCH_RUNNER: runner.program,
    ...runner.variables,
  });
  if (install) timeCommand(runner.name, [runner.program, ...install], { cwd: repo, env });
  else writeFileSync(join(repo, '.git/hooks/pre-commit'), hookScript, { mode: 0o755 });
  const command = workload.isAllFiles ? [runner.program, ...allFiles] : ['git', 'commit', '--quiet', '--message=edit'];
  // Over all files a peer takes long and keeps nothing, so one run has to do.
  const isSlow = workload.isAllFiles && runner.kind !== OURS.kind;
  return { ...runner, repo, bin, env, command, isSlow };
}

function writeStandIns(bin, script) {
  for (const name of Object.keys(TOOLS)) writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

async function saveAndStage({ repo, watcher }, workload, files) {
  for (const { path, text } of files) writeIn(repo, path, text);
  if (watcher) await delay(workload.watchSeconds * 1000);
  git(repo, 'add', '-u');
}

async function turn(side, workload, round) {
  const { name, command, repo, env } = side;
  const files = edits(round);
  await saveAndStage(side, workload, files);
  const { path, text } = files[0];
  const onDisk = workload.isPartlyStaged ? text + DRAFT : text;
  if (workload.isPartlyStaged) writeIn(repo, path, onDisk);
  if (workload.isSecondTry) {
    timeCommand(name, command, { cwd: repo, env });
    git(repo, 'reset', '--quiet', '--soft', 'HEAD~');
  }
  const { ms } = timeCommand(name, command, { cwd: repo, env });
  if (readFileSync(join(repo, path), 'utf8') !== onDisk) throw new Error(`${name} changed ${path}`);
  if (!workload.isAllFiles && git(repo, 'show', `HEAD:${path}`) !== text)
    throw new Error(`${name} did not commit ${path} as it was staged`);
  return { ms };
}

async function catchFaults(side, workload) {
  const { name, command, repo, env, bin } = side;
  if (workload.isIdle) writeStandIns(bin, 'exit 1');
  for (const tool of workload.faults) {
    const files = edits(tool);
    files.at(-1).text += TOOLS[tool].fault;
    await saveAndStage(side, workload, files);
    timeCommand(`${name}, given a fault for ${tool},`, command, { cwd: repo, env, expectedStatus: 1 });
  }
}

function startWatcher(side) {
  const { program, kind, repo, env } = side;
  side.watcher = spawn(program, SETUPS[kind].watch, { cwd: repo, env, stdio: ['ignore', 'ignore', 'inherit'] });
}

async function stopWatcher({ name, watcher }) {
  if (!watcher.kill()) return console.error(`${name}: the watcher ended early, so the time is that of a plain commit`);
  await once(watcher, 'exit');
}
