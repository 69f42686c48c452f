import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { PREK } from '../helpers/sandbox.js';
import { Watcher } from '../helpers/watcher.js';
import { STAGES } from './hooks.js';
import { LIST_INDEX, observe, parseIndex, read, readDisk, readSightings } from './observe.js';
import { buildScript } from './repository.js';
import { quote } from './text.js';

let shims;

/** Builds the scenario's repository, runs its command, and returns the scenario with all that was observed. */
export async function play(box, scenario) {
  const { way, traits, named = [] } = scenario;
  const place = { work: traits.linked ? join(box.out, 'linked') : box.root };
  box.env.WORK = place.work;
  mkdirSync(join(box.out, 'seen'));

  const built = await runScript(box, 'build.sh', buildScript(scenario));
  if (built.failed) throw new Error(`The model could not build its repository:\n${built.all}`);
  await installShims(box, place);
  const before = await observe(box, place, ['index', 'main', 'side', 'base', 'branches', 'config']);

  const program = way.git ? 'git' : `${quote(process.execPath)} ${quote(PREK)}`;
  const words = [program, way.git ?? way.prek, ...named.map((path) => quote(`:(literal)${path}`))];
  const command = () => runScript(box, 'command.sh', `cd "$WORK"; exec ${words.join(' ')}\n`);
  const { exitCode, all, timedOut, watched } = await (scenario.watcher
    ? withWatcher(box, place, scenario, command)
    : command());
  if (timedOut) throw new Error(`The command did not end:\n${all}`);
  if (way.git && !box.exists('../offered')) throw new Error(`Git refused the model's command before any hook:\n${all}`);

  const passed = exitCode === 0;
  return {
    ...scenario,
    exitCode,
    passed,
    output: all,
    watched,
    before,
    offered: way.git ? parseIndex(read(box.out, 'offered')) : before.index,
    after: await observe(box, place, ['index', 'main', 'branches', 'config', 'objects', 'fsck']),
    observations: readSightings(box),
    saved: existsSync(join(box.out, 'saved')),
    removal: scenario.isKilled ? await removeWorkTree(box) : undefined,
    clone: passed && way.git ? await cloneResult(box, way) : undefined,
  };
}

/** Adds `watched`: what the watcher said, and how the work tree was after its first round if that came first. */
async function withWatcher(box, place, scenario, command) {
  const watcher = new Watcher(box, [], { cwd: relative(box.root, place.work) });
  const watched = {};
  try {
    await (scenario.watcher === 'is starting' ? watcher.says(/Watching/) : watcher.settles());
    if (scenario.watcher === 'has run') {
      await watcher.stop();
      watched.after = await observe(box, place, ['index']);
    }
    return { ...(await command()), watched };
  } finally {
    watched.exitCode = await watcher.stop();
    watched.said = watcher.said;
  }
}

/** What the next command says, and what is kept for good, once git has removed the work tree of a killed run. */
async function removeWorkTree(box) {
  await box.sh('git worktree remove --force "$WORK"', { reject: true });
  const { stderr } = await box.prek('util identify .');
  return { said: stderr, kept: readDisk(box.path('.git/prek/kept')) };
}

/** From a file, since an argument could not hold a name that is not UTF-8. */
function runScript(box, name, script) {
  writeFileSync(join(box.out, name), script, 'latin1');
  return box.sh(`. "$OUT/${name}"`, { timeout: 60_000, stdin: 'ignore' });
}

/** Each shim is started by a hook that first notes the index that git offers, which may be a temporary one. */
async function installShims(box, { work }) {
  // They are the same in every repository, and installing them costs as much as a run.
  shims ??= box
    .prek(['install', ...STAGES.flatMap((stage) => ['-t', stage])], 0, { cwd: relative(box.root, work) })
    .then(() => STAGES.map((stage) => [stage, box.read(`.git/hooks/${stage}`)]));
  const hook = `#!/bin/sh\n${LIST_INDEX} >"$OUT/offered"\nexec "$0.shim" "$@"\n`;
  for (const [stage, shim] of await shims)
    box.write({ [`.git/hooks/${stage}`]: hook, [`.git/hooks/${stage}.shim`]: shim }, 0o755);
}

/** An empty tree if the clone fails. */
async function cloneResult(box, { pushes }) {
  const source = pushes ? `-b ${pushes} "$OUT/remote"` : '-b main "$OUT/repo"';
  await box.sh(`git clone -q --template= ${source} "$OUT/clone"`);
  return readDisk(join(box.out, 'clone'));
}
