// After any series of edits, builds and runs, the verdict is that of `tsc -b` in a fresh clone. `TEST_SEED` gives other series.
import { rmSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seeded } from '../test/helpers/random.js';
import { addPackage, COMPILERS, json, withCompiler } from './helpers/typescript.js';

const NEEDS = { base: [], left: ['base'], right: ['base'], app: ['left', 'right'] };
const STEPS = 14;
const FRESH_BUILD = `rm -rf ../fresh; git clone -q . ../fresh; cp -a node_modules ../fresh; cd ../fresh; node_modules/.bin/tsc -b`;

for (const each of ['tsconfig.json', undefined])
  test(`with each = ${each}`, async () => {
    const { pick } = seeded(`tsc ${each}`);
    const box = withCompiler(COMPILERS[process.env.TEST_TYPESCRIPT ?? 7], { each });
    const sourcesOf = (name) => {
      const imports = NEEDS[name].map((other) => `import { value as ${other} } from "${other}/dist/value";\n`).join('');
      const [first = '1'] = NEEDS[name];
      return [`${imports}export const value = ${first};\n`, `${imports}export const value: number = ${first};\n`];
    };
    const fileOf = (name) => `pk/${name}/src/value.ts`;
    for (const [name, needs] of Object.entries(NEEDS))
      addPackage(box, name, 'export {};\n', { needs }).write({
        [fileOf(name)]: sourcesOf(name)[name === 'app' ? 1 : 0],
      });
    box.write({ 'tsconfig.json': json({ files: [], references: [{ path: 'pk/app' }] }) }).commit();

    const edits = [
      (name) => box.write({ [fileOf(name)]: pick(sourcesOf(name)) }),
      (name) => box.write({ [fileOf(name)]: 'export const value = "text";\n' }),
      (name) => box.write({ [fileOf(name)]: 'export const (\n' }),
      (name) => rmSync(box.path(fileOf(name)), { force: true }),
      (name) => box.write({ [`pk/${name}/src/more.ts`]: pick(['export {};\n', 'export const more = 1;\n']) }),
    ];
    const mend = () => box.git('checkout', '-q', box.git('rev-list', '--max-parents=0', 'HEAD'), '--', '.');
    const verdicts = new Set();
    for (let step = 0; step < STEPS; step++) {
      const name = pick(Object.keys(NEEDS));
      if (step % 3 !== 2) mend();
      pick(edits)(name);
      if (box.exists(fileOf(name)) && pick([true, false])) utimesSync(box.path(fileOf(name)), 1, 1);
      const isSound = (await box.commit().sh(FRESH_BUILD)).exitCode === 0;
      await box.prek('run -a --no-cache', isSound ? 0 : 1);
      verdicts.add(isSound);
      if (pick([true, false])) await box.sh('node_modules/.bin/tsc -b');
    }
    expect(verdicts.size).toBe(2);
  });
