// How every workload is timed.
import { spawnSync } from 'node:child_process';

/** Node 20 reads extra certificates at every start, and runners behave differently in CI. */
export const environment = (more) => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined, CI: undefined, ...more });

/** Runs a command to its end. Any status but the expected one ends the benchmark. */
export function timeCommand(name, [file, ...args], { expectedStatus = 0, ...options }) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(file, args, { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
  const ms = performance.now() - started;
  if (status !== expectedStatus)
    throw new Error(`${name} exited ${status}, not ${expectedStatus}\n${error ?? `${stdout}${stderr}`}`);
  return { ms, stdout };
}

/**
 * Gives each runner's median sample by its name. Round 0 only warms up, and every other round goes backwards, so that
 * a machine's drift favours nobody.
 */
export async function takeTurns(runners, { rounds, beforeRound, turn, catchFault }) {
  const samples = new Map(runners.map((runner) => [runner, []]));
  for (let round = 0; round <= rounds; round++) {
    beforeRound?.(round);
    for (const runner of round % 2 ? runners.toReversed() : runners) {
      if (runner.isSlow && round !== 1) continue;
      const sample = await turn(runner, round);
      if (round > 0) samples.get(runner).push(sample);
    }
  }
  // A runner that is quick because it checks nothing must not win.
  for (const runner of runners) await catchFault?.(runner);
  return Object.fromEntries([...samples].map(([{ name }, list]) => [name, median(list)]));
}

function median(samples) {
  return samples.toSorted((a, b) => a.ms - b.ms)[samples.length >> 1];
}
