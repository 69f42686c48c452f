import { expect, test } from 'vitest';
import { readBuildOutput } from '../../src/tsc/build-output.ts';
import { seeded, times } from '../helpers/random.js';

const CLOCKS = ['11:41:32 AM', '23:41:32', '午前11:41:32'];
const FOLDERS = ['a', '@b/c d', "it's", 'x - y', '(shop)'];
const TEXTS = ["Type 'a' is not 'b'.", "Did you mean ' - Project 'x' is '?", 'No overload.\n  First:\n    No.'];

test('each error goes to the project that was being built, and a skipped project is not judged', () => {
  const { pick, many, below } = seeded('build output');
  times(300, () => {
    const status = (text) => `${pick(CLOCKS)} - ${text}${pick(['\n\n', '\r\n\r\n'])}`;
    const projects = many(5, (i) => {
      const folder = `${pick(FOLDERS)}${i}`;
      const errors = many(2, () => `${pick([`${folder}/a.ts(1,2): `, ''])}error TS2322: ${pick(TEXTS)}\n`);
      return { name: `${folder}/tsconfig.json`, errors, isSkipped: below(4) === 0 };
    });
    const output = projects.flatMap(({ name, errors, isSkipped }) =>
      isSkipped
        ? status(`Project '${name}' can't be built because its dependency 'z' has errors`)
        : [
            status(`Project '${name}' is out of date because output 'o' is older than input 'i'`),
            status(`Building project '${name}'...`),
            ...errors,
          ],
    );
    const { byProject, general } = readBuildOutput(status('Projects in this build: \n    * a') + output.join(''));
    expect([...byProject]).toEqual(projects.filter((one) => !one.isSkipped).map(({ name, errors }) => [name, errors]));
    expect(general).toEqual([]);
  });
});
