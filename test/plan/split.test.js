import { expect, test } from 'vitest';
import { shardOf } from '../../src/plan/split.ts';
import { isDivisible } from '../../src/plan/split-files.ts';
import { weightOf } from '../../src/plan/weights.ts';
import { seeded, times } from '../helpers/random.js';

const hooksOf = ({ projects }) => projects.flatMap(({ groups }) => groups.flat());
const shardsOf = (plan, count, split) => times(count, (i) => shardOf(plan, { index: i + 1, count, split }));

function randomPlan(random, most) {
  let serial = 0;
  const planned = () => {
    const [skipReason, step] = [random.pick([undefined, undefined, 'no-files']), 1 + random.below(3)];
    const hook = {
      id: random.pick(['check-json', 'check-yaml', 'check-toml', 'check-xml']),
      alias: random.pick(['', '', 'check-json', 'z']),
      source: { kind: random.pick(['local', 'builtin']), id: 'check-json' },
      each: random.pick([[], ['package.json']]),
      passFilenames: random.below(8) > 0,
      requireSerial: random.below(8) === 0,
    };
    return {
      serial: serial++,
      hook,
      skipReason,
      files: times(skipReason ? 0 : random.below(most), (i) => `${i * step}`),
    };
  };
  const group = () => [planned(), ...random.many(2, planned)];
  return { projects: random.many(8, (i) => ({ project: { prefix: `${i}/` }, groups: random.many(3, group) })) };
}

test('shards hold each hook once, and differ by no more than one project', () => {
  const random = seeded('shards');
  for (let round = 0; round < 300; round++) {
    const plan = randomPlan(random, 60);
    const shards = shardsOf(plan, 1 + random.below(6), random.pick(['project', 'hook'])).map(hooksOf);
    expect(shards.flat().sort((a, b) => a.serial - b.serial)).toEqual(hooksOf(plan));
    const loads = shards.map(weightOf);
    const projects = plan.projects.map(({ groups }) => weightOf(groups.flat()));
    expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(0, ...projects));
  }
});

test('by file, each hook gets each of its files once, and a file meets its divisible hooks in one shard', () => {
  const random = seeded('shards by file');
  const pairsOf = (plan) =>
    hooksOf(plan).flatMap(({ serial, files }) =>
      files.length ? files.map((file) => `${serial} ${file}`) : `${serial}`,
    );
  const dealtIn = ({ projects }) =>
    new Set(
      projects.flatMap(({ project, groups }) =>
        groups
          .flat()
          .filter(isDivisible)
          .flatMap(({ files }) => files.map((file) => project.prefix + file)),
      ),
    );
  for (let round = 0; round < 200; round++) {
    const plan = randomPlan(random, random.pick([3, 60]));
    const shards = shardsOf(plan, 1 + random.below(9), 'file');
    expect(shards.flatMap(pairsOf).sort()).toEqual(pairsOf(plan).sort());
    expect(shards.flatMap((shard) => [...dealtIn(shard)]).sort()).toEqual([...dealtIn(plan)].sort());
  }
});

test('by file, the heaviest shard is near the mean, unless the hooks that go whole keep it from that', () => {
  const random = seeded('even shards');
  for (let round = 0; round < 40; round++) {
    const shards = shardsOf(randomPlan(random, 1000), 2 + random.below(4), 'file').map(hooksOf);
    const mean = weightOf(shards.flat()) / shards.length;
    const leastShare = weightOf(shards.flat().filter(isDivisible)) / shards.length / 4;
    for (const hooks of shards) {
      const whole = weightOf(hooks.filter((planned) => !isDivisible(planned)));
      expect(weightOf(hooks)).toBeLessThanOrEqual(Math.max(whole + leastShare, mean) * 1.05 + 10);
    }
  }
});
