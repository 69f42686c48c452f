import { choices } from './choices.js';
import { EPISODES } from './episodes.js';
import { install } from './hooks.js';
import { Launcher } from './launcher.js';
import { installShims } from './runs.js';
import { mend } from './source-edits.js';
import { COMMIT_ALL } from './steps.js';
import { WorkTree } from './work-tree.js';
import { drawTraits, drawWorkspace, PACKAGES } from './workspace.js';

/** Gives the seed's `traits`, its `history` and its `sights`, and the `error` that ended it, if any. */
export async function play(box, seed) {
  const random = choices(seed);
  const traits = drawTraits(seed, random);
  const world = { box, random, traits, launcher: Launcher.take(), history: [], sights: [] };
  const work = new WorkTree(world, box.root);
  try {
    await start(work);
    for (let count = 0; count < 3; count++) {
      const episode = random.weighted(EPISODES);
      if (count > 0) await tidyUp(work);
      work.note(`\n# ${episode.name}`);
      await episode(work);
    }
    return world;
  } catch (error) {
    return { ...world, error };
  } finally {
    world.launcher.giveBack();
  }
}

async function start(work) {
  const { box, traits } = work.world;
  work.edit(function start(tree, random) {
    for (const [path, text] of drawWorkspace(random, traits)) tree.set(path, text);
  });
  await work.sh(
    [
      'git config maintenance.auto false',
      ...(box.exists('legacy') ? ['git add -f legacy'] : []),
      COMMIT_ALL,
      'git clone -q --bare --template= -c receive.autogc=false . ../remote',
      'git remote add origin ../remote',
      'git update-ref refs/remotes/origin/main HEAD',
    ].join('; '),
  );
  install(box.root, PACKAGES, traits);
  await installShims(box);
}

async function tidyUp(work) {
  work.edit(mend);
  await work.sh(work.world.random.percent(60) ? `${COMMIT_ALL}; git push -q origin main` : COMMIT_ALL);
}
