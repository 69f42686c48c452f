import { afterAll, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { Sandbox } from './helpers/sandbox.js';
import { mockCache, WRITE } from './helpers/shared-cache.js';
import { has } from './helpers/toolchains.js';
import { Launcher } from './inputs-model/launcher.js';
import { play } from './inputs-model/play.js';
import { SIGHTS } from './inputs-model/sights.js';
import { isRealSeed } from './inputs-model/workspace.js';

// A seed draws a workspace and a history, which are played on real git. No run may let a tree that passed whole break,
// and none may have another verdict than without the cache. INPUTS_MODEL_SEEDS=N or FROM-TO chooses the seeds, and
// INPUTS_MODEL_KEEP=1 keeps their folders. One seed in a hundred has the real tsc and ESLint, and one in five has
// its passes in a shared cache alone.
const { INPUTS_MODEL_SEEDS, INPUTS_MODEL_KEEP, TEST_SEED } = process.env;
const seen = new Set();

afterAll(() => Launcher.endAll());

test.concurrent.for(parseSeeds(INPUTS_MODEL_SEEDS ?? '1-50'))('seed %i has no false pass', async (seed, context) => {
  context.skip(isRealSeed(seed) && !has('tsc', 'eslint'));
  const box = new Sandbox(INPUTS_MODEL_KEEP ? { onTestFinished() {} } : context);
  if (seed % 5 === 0) {
    await mockCache(box, { context });
    Object.assign(box.env, WRITE);
  }
  const { traits, history, sights, error } = await play(box, seed);
  for (const sight of sights) seen.add(sight);
  if (seed % 5 === 0 && sights.some((sight) => sight.startsWith('cached'))) seen.add('cached: shared');
  if (!error) return;
  const report = [
    `INPUTS_MODEL_SEEDS=${seed}${INPUTS_MODEL_KEEP ? `, kept in ${box.out}` : ''}`,
    JSON.stringify(traits),
    history.join('\n'),
    error.message.startsWith('Broken') ? error.message : error.stack,
  ];
  expect.fail(report.join('\n\n'));
});

test.skipIf(INPUTS_MODEL_SEEDS || TEST_SEED)('the default seeds come upon every case that the rules are about', () => {
  expect(SIGHTS.filter((sight) => !seen.has(sight))).toEqual([]);
});

function parseSeeds(range) {
  const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  if (!from || Number(to) < Number(from)) throw new Error(`INPUTS_MODEL_SEEDS must be N or FROM-TO, not "${range}"`);
  return times(to - from + 1, (i) => Number(from) + i);
}
