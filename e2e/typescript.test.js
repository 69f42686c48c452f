// tsc gives the verdict of a fresh clone, whatever an earlier build or run has left.
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { has, locate } from './helpers/toolchains.js';
import { addPackage, COMPILERS, json, link, tsconfig, withCompiler } from './helpers/typescript.js';

const PRICE = 'export const price = 1;\n';
const WORDY_PRICE = 'export const price = "one";\n';
const TOTAL = 'import { price } from "money";\nexport const total: number = price;\n';
const LONG_AGO = new Date(2000, 0);

const errorsIn = ({ stdout }) => stdout.match(/\S+(?=\(\d+,\d+\): error)/g) ?? [];
const tsc = async (box, args) => expect((await box.sh(`node_modules/.bin/tsc ${args}`)).all).toBe('');

function referringPair(program, hook) {
  const box = addPackage(withCompiler(program, hook), 'money', PRICE);
  return addPackage(box, 'shop', TOTAL, { needs: ['money'] }).commit();
}

for (const [version, program] of Object.entries(COMPILERS))
  describe.runIf(existsSync(program))(`TypeScript ${version}`, () => {
    test('references pass unbuilt, nothing is written, and an old build neither passes nor fails a change', async () => {
      const box = referringPair(program);
      await box.prek('run -a');
      expect(box.git('status', '--porcelain', '--ignored')).toBe('!! node_modules/');

      await tsc(box, '-b pk/shop');
      const built = box.read('pk/money/dist/index.d.ts');
      utimesSync(box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).path('pk/money/src/index.ts'), LONG_AGO, LONG_AGO);
      expect(errorsIn(await box.stage().prek('run', 1))).toEqual(['src/index.ts']);
      box.write({
        'pk/money/src/index.ts': `${PRICE}export const tax = 2;\n`,
        'pk/shop/src/vat.ts': 'export { tax } from "money";\n',
      });
      await box.stage().prek('run');
      expect(box.read('pk/money/dist/index.d.ts')).toBe(built);
    });

    test("a library's errors are reported once, and by a dependant if the library has no run", async () => {
      const box = referringPair(program, { args: ['-b'] });
      box.write({ 'pk/money/src/bad.ts': 'export const bad: number = "";\n' }).stage();
      expect(errorsIn(await box.prek('run pk/shop:tsc', 1))).toEqual(['../money/src/bad.ts']);
      // The oldest one stops there, so the dependant is not judged and cannot pass.
      const repeated = version === '5.0' ? ['../money/src/bad.ts'] : [];
      expect(errorsIn(await box.prek('run', 1))).toEqual(['src/bad.ts', ...repeated]);
    });

    test('a change that only an indirect dependant or an installed package shows is seen', async () => {
      const box = addPackage(withCompiler(program, { each: undefined }), 'money', PRICE);
      addPackage(box, 'till', 'export * from "money";\nexport * from "rates";\n', { needs: ['money'] });
      addPackage(box, 'shop', 'import { price, rate } from "till";\nexport const n: number[] = [price, rate];\n', {
        needs: ['till'],
      });
      const rates = (type) => ({ 'node_modules/rates/index.d.ts': `export declare const rate: ${type};\n` });
      box.write({ ...rates('number'), 'tsconfig.json': json({ files: [], references: [{ path: 'pk/shop' }] }) });
      await box.commit().prek('run -a');
      await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).prek('run -a', 1);
      await box.write({ 'pk/money/src/index.ts': PRICE }).prek('run -a');
      await box.write(rates('string')).prek('run -a --no-cache', 1);
    });

    test("the root leaves to a package the files that it lists, and keeps the rest of the package's folder", async () => {
      const box = withCompiler(program).write({
        'tsconfig.json': tsconfig(),
        'pk/ui/tsconfig.json': tsconfig({ lib: ['es5', 'dom'] }, { include: ['src'] }),
        'pk/ui/src/title.ts': 'export const title = document.title;\n',
      });
      await box.commit().prek('run -a');
      box.write({ 'pk/ui/title.test.ts': 'export const n: number = "";\n' });
      expect(errorsIn(await box.stage().prek('run', 1))).toEqual(['pk/ui/title.test.ts']);
      // This one keeps tsc from checking the test.
      box.write({ 'pk/ui/src/title.ts': 'export const (\n' });
      await box.stage().prek('run .:tsc', 1);
    });

    test('a library may name a type of an indirect dependency', async () => {
      const box = referringPair(program).write({
        'node_modules/outer/package.json': json({ name: 'outer' }),
        'node_modules/outer/index.d.ts': 'import { Part } from "inner";\nexport declare function make(): Part;\n',
        'node_modules/inner/package.json': json({ name: 'inner' }),
        'node_modules/inner/index.d.ts': 'export interface Part { n: number }\n',
        'pk/money/src/part.ts': 'import { make } from "outer";\nexport const part = make();\n',
      });
      await box.stage().prek('run');
      await tsc(box, '-b pk/shop');
    });
  });

describe('references', () => {
  const program = COMPILERS[7];

  test('the declaration of a deleted source is gone, and comes back with it', async () => {
    const box = referringPair(program).write({
      'pk/money/src/old.ts': 'export const old = 1;\n',
      'pk/shop/src/use.ts': 'export { old } from "money/dist/old";\n',
    });
    await box.commit().prek('run -a');
    await tsc(box, '-b pk/shop');
    box.git('rm', '-q', 'pk/money/src/old.ts');
    expect((await box.commit().prek('run -a', 1)).stdout).toContain('TS2307');
    box.git('revert', '--no-edit', 'HEAD');
    await box.prek('run -a --no-cache');
  });

  test('a commit is judged without the unstaged edits of a library', async () => {
    const box = referringPair(program).write({ 'pk/money/src/index.ts': WORDY_PRICE }).stage();
    await box.write({ 'pk/money/src/index.ts': PRICE }).prek('run -a');
    await box.prek('run', 1);
    expect(box.read('pk/money/src/index.ts')).toBe(PRICE);
  });

  for (const [how, needs] of Object.entries({ 'only package.json declares': ['money'], 'nothing declares': [] }))
    test(`a library that ${how} is read in its present state`, async () => {
      const box = addPackage(withCompiler(program), 'money', PRICE);
      addPackage(box, 'till', 'export {};\n');
      addPackage(box, 'shop', TOTAL, { needs, references: ['till'] });
      const references = ['money', 'shop'].map((name) => ({ path: `pk/${name}` }));
      await box
        .write({ 'tsconfig.json': json({ files: [], references }) })
        .commit()
        .prek('run -a pk/money:tsc');
      await box.prek('run -a pk/shop:tsc');
      const result = await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).prek('run -a pk/shop:tsc', 1);
      expect(result.stdout).toContain('TS2322');
    });

  test("state that a config keeps in node_modules is not the user's", async () => {
    const options = { tsBuildInfoFile: '../../node_modules/.tmp/money.tsbuildinfo' };
    const box = addPackage(withCompiler(program), 'money', PRICE, { options });
    await tsc(addPackage(box, 'shop', TOTAL, { needs: ['money'] }).commit(), '-b pk/shop');
    const state = box.read('node_modules/.tmp/money.tsbuildinfo');
    await box.prek('run -a');
    expect(errorsIn(await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).prek('run -a', 1))).toEqual([
      'src/index.ts',
    ]);
    expect(box.read('node_modules/.tmp/money.tsbuildinfo')).toBe(state);
  });

  test('they are built in a linked work tree, and in a copy of another commit', async () => {
    const box = referringPair(program);
    await box.sh('git worktree add -q ../second; cp -a node_modules ../second');
    await box.prek('run -a', 0, { cwd: '../second' });
    box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).commit().git('tag', 'broken');
    box.git('reset', '-q', '--hard', 'HEAD~');
    expect(errorsIn(await box.prek('run --from-ref HEAD --to-ref broken', 1))).toEqual(['src/index.ts']);
  });

  test('a folder may start with @, and `args` may name a config and give options', async () => {
    const box = withCompiler(program, { each: undefined, args: ['-p', '@a/tsconfig.app.json', '--noUnusedLocals'] });
    box.write({ '@a/tsconfig.app.json': tsconfig(), '@a/a.ts': 'const a = 1;\nexport {};\n' });
    expect((await box.stage().prek('run', 1)).stdout).toContain('TS6133');
  });

  test('are followed from a config in UTF-16', async () => {
    const solution = json({ files: [], references: [{ path: 'pk/shop' }] });
    const box = referringPair(program, { each: undefined });
    box.write({ 'tsconfig.json': Buffer.from(`\ufeff${solution}`, 'utf16le') });
    await box.stage().prek('run -a');
    box.write({ 'pk/money/src/index.ts': WORDY_PRICE });
    expect(errorsIn(await box.stage().prek('run', 1))).toEqual(['pk/shop/src/index.ts']);
  });

  test('where the output cannot be moved, a stale build of a reference fails', async () => {
    const box = referringPair(program);
    const config = JSON.parse(box.read('pk/money/tsconfig.json'));
    config.compilerOptions.outDir = box.path('pk/money/dist');
    await tsc(box.write({ 'pk/money/tsconfig.json': json(config) }).commit(), '-b pk/shop');
    await box.prek('run -a');
    const { stdout } = await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).stage().prek('run', 1);
    expect(stdout).toContain('`pk/money/dist/` are older than the change to `pk/money/src/index.ts`');
  });
});

describe('a package that another program builds', () => {
  const BUILD = 'cd pk/money && ../../node_modules/.bin/tsc --declaration --emitDeclarationOnly';

  function bundledPair() {
    const options = { composite: false };
    const manifest = { scripts: { build: 'tsc --declaration --emitDeclarationOnly' } };
    const box = addPackage(withCompiler(COMPILERS[7]), 'money', PRICE, { options, manifest });
    addPackage(box, 'shop', TOTAL, { needs: ['money'], references: [], options });
    return box.write({ 'package-lock.json': '{}\n' }).commit();
  }

  test('is named if it is unbuilt or stale, but not for a test, a README or a new time alone', async () => {
    const box = bundledPair();
    expect((await box.prek('run -a', 1)).stdout).toContain('not built yet, run `npm run build` in `pk/money`');
    await box.sh(BUILD);
    await box.prek('run -a');
    box.write({ 'pk/money/README.md': '', 'pk/money/src/a.test.ts': 'export {};\n', 'pk/money/src/index.ts': PRICE });
    await box.stage().prek('run');

    box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).stage();
    const { stdout } = await box.prek('run', 1);
    expect(stdout).toContain('`pk/money/dist/` are older than the change to `pk/money/src/index.ts`');
    expect(stdout).toContain('Run `npm run build` in `pk/money`');
    await box.sh(BUILD);
    expect(errorsIn(await box.prek('run', 1))).toEqual(['src/index.ts']);
  });

  test('is stale after an edit that keeps an old time, and after a deletion', async () => {
    const box = bundledPair().write({ 'pk/money/src/more.ts': 'export {};\n' }).commit();
    await box.sh(BUILD);
    utimesSync(box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).path('pk/money/src/index.ts'), LONG_AGO, LONG_AGO);
    await box.stage().prek('run', 1);
    await box.sh(`git reset -q --hard; ${BUILD}`);
    await box.prek('run -a');
    box.git('rm', '-q', 'pk/money/src/more.ts');
    expect((await box.commit().prek('run -a', 1)).stdout).toContain('`pk/money/src/more.ts`');
  });

  test("is built first by the manual's hook", async () => {
    const build = { id: 'build', entry: 'npm run --if-present build', each: 'package.json', scope: 'project' };
    const box = bundledPair().config([{ repo: 'tools', hooks: [build, { id: 'tsc', each: 'tsconfig.json' }] }]);
    await box.commit().prek('run -a');
    box.write({ 'pk/money/src/index.ts': WORDY_PRICE });
    expect(errorsIn(await box.stage().prek('run', 1))).toEqual(['src/index.ts']);
    box.write({
      'pk/money/src/index.ts': `${PRICE}export const tax = 2;\n`,
      'pk/shop/src/vat.ts': 'export { tax } from "money";\n',
    });
    await box.stage().prek('run');
  });

  test('types that are generated beside sources are no build', async () => {
    const box = addPackage(withCompiler(COMPILERS[7]), 'money', 'export { price } from "../made";\n', {
      options: { composite: false, rootDir: '.' },
      manifest: { types: 'src/index.ts' },
    });
    addPackage(box, 'shop', TOTAL, { needs: ['money'], references: [], options: { composite: false } });
    box.write({ 'pk/money/.gitignore': 'made\n', 'pk/money/made/index.d.ts': 'export const price: number;\n' });
    await box.commit().write({ 'pk/money/src/new.ts': 'export {};\n' }).stage().prek('run');
  });
});

describe('the state in the store', () => {
  const stateOf = (box) => join(box.env.PREK_HOME, 'ts-v1/state');

  test.runIf(has('tsc'))('is used by the next run, and goes with the work tree', async () => {
    const box = withCompiler(COMPILERS[5.9], { args: ['--extendedDiagnostics'] });
    box.write({ 'tsconfig.json': tsconfig(), 'a.ts': PRICE }).commit();
    expect((await box.prek('run -a -v')).stdout).toContain('Check time');
    expect((await box.prek('run -a -v --no-cache')).stdout).not.toContain('Check time');
    expect((await box.prek('cache gc')).stdout).toBe('Nothing to clean');
    const other = join(box.out, 'moved');
    await box.sh(`mv "$PWD" "${other}"`);
    expect((await box.prek('cache gc', 0, { cwd: '../moved' })).stdout).toContain('1 tool state');
    expect(readdirSync(stateOf(box))).toEqual([]);
  });

  test.runIf(has('tsc'))('does not hide that a script with no types is gone', async () => {
    const box = withCompiler(COMPILERS[5.9]).write({
      'tsconfig.json': tsconfig({ strict: false }),
      'a.ts': 'export { old } from "./old";\n',
      'old.js': 'export const old = 1;\n',
    });
    await box.commit().prek('run -a');
    box.git('rm', '-q', 'old.js');
    expect((await box.prek('run', 1)).stdout).toContain('TS2307');
  });

  test('may be damaged, or have no place', async () => {
    const box = referringPair(COMPILERS[7]);
    await box.prek('run -a');
    await box.sh(
      `find "${stateOf(box)}" -type f \\( -name '*.tsbuildinfo' -o -name ledger.json \\) -exec truncate -s 9 {} +`,
    );
    await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).prek('run -a', 1);
    await box.sh(`rm -r "${stateOf(box)}"; touch "${stateOf(box)}"`);
    await box.write({ 'pk/money/src/index.ts': PRICE }).prek('run -a --no-cache');
  });

  test('may be that of a build that was killed', async () => {
    const box = referringPair(COMPILERS[7]);
    await box.prek('run -a');
    const inMirror = (path) => `"${stateOf(box)}"/*/mirror-*/tree/pk/money/${path}`;
    await box.sh(
      `for f in ${inMirror('src/index.ts')} ${inMirror('dist/index.d.ts')}; do echo 'export {};' >"$f"; done`,
    );
    await box.write({ 'pk/money/src/index.ts': PRICE }).prek('run -a --no-cache');
  });

  test('is shared by two runs at once', async () => {
    const box = referringPair(COMPILERS[7]);
    await Promise.all([box.prek('run -a --no-cache'), box.prek('run -a --no-cache')]);
    await box.write({ 'pk/money/src/index.ts': WORDY_PRICE }).prek('run -a', 1);
  });
});

test.runIf(has('vue-tsc'))('vue-tsc checks components, in the projects that a solution lists', async () => {
  const modules = dirname(dirname(dirname(locate('vue-tsc'))));
  const box = link(withCompiler(locate('tsc'), { id: 'vue-tsc' }), 'node_modules/.bin/vue-tsc', locate('vue-tsc'));
  const component = (value) => ({
    'src/Card.vue': `<script setup lang="ts">\nconst n: number = ${value};\n</script>\n`,
  });
  link(box, 'node_modules/vue', join(modules, 'vue')).write({
    ...component(1),
    'tsconfig.json': json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
    'tsconfig.app.json': tsconfig(
      { lib: ['es2020'], composite: true, outDir: 'dist' },
      { include: ['src/**/*', 'src/**/*.vue'] },
    ),
    'src/main.ts': 'export { default } from "./Card.vue";\n',
  });
  await box.commit().prek('run -a');
  expect((await box.write(component('""')).stage().hook('run', 1)).findings).toMatchObject([
    { file: 'src/Card.vue', line: 2, column: 7, rule: 'TS2322', message: expect.stringContaining('is not assignable') },
  ]);
});
