import { expect, test } from 'vitest';
import { shardOf, unitsOf, workOf } from '../../src/plan/split.ts';
import { seeded, times } from '../helpers/random.js';

const hooksOf = ({ projects }) => projects.flatMap(({ groups }) => groups.flat());

test('shards hold each hook once, and differ by no more than one unit of work', () => {
  const random = seeded('shards');
  let serial = 0;
  const planned = () => ({
    serial: serial++,
    hook: {
      id: random.pick('abcdef'),
      alias: random.pick(['', '', 'a', 'z']),
      source: { kind: random.pick(['local', 'builtin']) },
    },
    files: times(random.below(60), String),
    skipReason: random.pick([undefined, undefined, 'no-files']),
  });
  for (let round = 0; round < 300; round++) {
    const group = () => [planned(), ...random.many(2, planned)];
    const plan = { projects: random.many(8, (path) => ({ project: { path }, groups: random.many(3, group) })) };
    const [count, split] = [1 + random.below(6), random.pick(['project', 'hook'])];
    const shards = times(count, (i) => hooksOf(shardOf(plan, { index: i + 1, count, split })));
    expect(shards.flat().sort((a, b) => a.serial - b.serial)).toEqual(hooksOf(plan));
    const loads = shards.map((hooks) => workOf({ hooks }));
    expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(
      Math.max(0, ...unitsOf(plan, split).map(workOf)),
    );
  }
});
