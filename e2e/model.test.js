import { expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { Sandbox } from './helpers/sandbox.js';
import { brokenInvariants } from './model/invariants.js';
import { play } from './model/play.js';
import { describeScenario, drawScenario } from './model/scenario.js';

// A seed draws a repository, a way in and some hooks. They are played on real git, and only git and the disk are asked
// what came of it. MODEL_SEEDS=N or FROM-TO chooses the seeds, and MODEL_KEEP=1 keeps their folders.
// MODEL_WATCHERS is the percentage of them that have a `prek watch`, and MODEL_ONLY_NEW of those with `only_new`.
const { MODEL_SEEDS = '1-60', MODEL_KEEP } = process.env;

test.concurrent.for(parseSeeds(MODEL_SEEDS))('seed %i keeps the promises', async (seed, context) => {
  const scenario = drawScenario(seed);
  const box = new Sandbox(MODEL_KEEP ? { onTestFinished() {} } : context);
  const run = await play(box, scenario);
  const broken = brokenInvariants(run);
  if (broken.length === 0) return;
  const report = [
    `MODEL_SEEDS=${seed}${MODEL_KEEP ? `, kept in ${box.out}` : ''}`,
    describeScenario(scenario),
    `Output, with exit code ${run.exitCode}:\n${run.output}`,
    broken.map((line) => `Broken: ${line}`).join('\n'),
  ];
  expect.fail(report.join('\n\n'));
});

function parseSeeds(range) {
  const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  if (!from || Number(to) < Number(from)) throw new Error(`MODEL_SEEDS must be N or FROM-TO, not "${range}"`);
  return times(to - from + 1, (i) => Number(from) + i);
}
