import { expect, test } from 'vitest';
import { groupByProject } from '../../src/workspace/ownership.ts';
import { seeded } from '../helpers/random.js';

test('a project gets the files under it, less those that an orphan below it keeps', () => {
  const { below, many, pick, text } = seeded('ownership');
  const folder = () => text(['a/', 'ab/', 'a b/'], 3);
  for (let round = 0; round < 500; round++) {
    const projects = [...new Set(many(5, folder))].map((prefix) => ({ prefix, config: { orphan: below(3) === 0 } }));
    const items = many(30, () => ({ path: folder() + pick(['a', 'z']) }));
    if (round % 2) items.sort((a, b) => (a.path < b.path ? -1 : 1));
    const groups = groupByProject(projects, items, true);
    for (const project of projects) {
      const orphans = projects.filter(({ prefix, config }) => config.orphan && prefix.length > project.prefix.length);
      const isOwn = ({ path }) =>
        path.startsWith(project.prefix) && !orphans.some(({ prefix }) => path.startsWith(prefix));
      expect(groups.get(project)).toEqual(items.filter(isOwn));
    }
  }
});
