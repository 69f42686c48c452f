// What ends a pass that rests on the whole tree, and whom it serves. `tsc` and `eslint` are stand-ins that log their runs.
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { has, provide, standIn } from './helpers/toolchains.js';
import { Watcher } from './helpers/watcher.js';

const IGNORED = 'node_modules\ngen*\n*.log\n.next\n.nuxt\n.turbo\ncoverage\ndist\n.env\n.work\n';

function typed(hooks = [{ id: 'tsc' }], files = {}) {
  const box = standIn(standIn(new Sandbox(), 'tsc'), 'eslint').config([{ repo: 'tools', hooks }]);
  return box.write({ '.gitignore': IGNORED, 'tsconfig.json': '{}', 'a.ts': '1\n', ...files }).commit();
}

const runs = async (box, args = 'run -a', options = {}) => (await box.sees(args, options)).length;

async function must(box, script) {
  const { exitCode, all } = await box.sh(script);
  expect(exitCode, all).toBe(0);
  return all;
}

/** Whether the script ends a pass. */
async function ends(box, script) {
  await runs(box);
  expect(await runs(box)).toBe(0);
  await must(box, script);
  return (await runs(box)) > 0;
}

const put = (path) => `mkdir -p "$(dirname '${path}')"; echo new >'${path}'`;

describe('a pass ends with', () => {
  test.for([
    ...['notes.md', 'gen/db.d.ts', 'gen.json', 'dist/log/index.js', 'dist/coverage/a.ts', '.env'].map(put),
    ...['.next/types/app.ts', '.next/dev/types/routes.d.ts', '.nuxt/eslint.config.mjs'].map(put),
    ...['packages/a/node_modules/b/package.json', 'node_modules/.prisma/client/index.d.ts'].map(put),
    put('node_modules/.pnpm/@prisma+client@6/node_modules/.prisma/client/index.d.ts'),
    'rm a.ts',
    'chmod +x a.ts',
    'ln -s /elsewhere gen',
    `printf 'x\\377.ts' | xargs -I% sh -c 'mkdir gen; echo >gen/%'`,
    'git init -q clone; echo >clone/a.ts',
  ])('`%s`', async (script) => expect(await ends(typed(), script)).toBe(true));

  test('an edit that keeps size and time, whatever git believes', async () => {
    const box = typed().forcingShortcuts();
    await must(box, 'git update-index --assume-unchanged tsconfig.json; touch -t 202001010000 a.ts tsconfig.json');
    // Stat data are trusted only once their second is over.
    await delay(2100);
    box.git('status');
    expect(await ends(box, 'echo 2 >a.ts; touch -t 202001010000 a.ts')).toBe(true);
    expect(await ends(box, 'printf [] >tsconfig.json; touch -t 202001010000 tsconfig.json')).toBe(true);
  });

  test('other line endings under the same blobs', async () => {
    const box = typed();
    await runs(box);
    box.git('clone', '-q', '-c', 'core.autocrlf=true', '.', '../crlf');
    box.git('clone', '-q', '.', '../same');
    expect([await runs(box, 'run -a', { cwd: '../crlf' }), await runs(box, 'run -a', { cwd: '../same' })]).toEqual([
      1, 0,
    ]);
  });

  test('an edit in a submodule, or in a package that is linked from outside', async () => {
    const box = typed().write({ '../lib/package.json': '{}', '../lib/index.js': '' });
    box.git('submodule', '-q', 'add', new Sandbox().write({ 'b.ts': '' }).commit().root, 'sub');
    await must(box.commit(), 'mkdir node_modules; ln -s ../../lib node_modules/lib');
    expect([await ends(box, 'echo >>sub/b.ts'), await ends(box, 'echo >>../lib/index.js')]).toEqual([true, true]);
  });

  test('a file that was changed, and changed back, while the tool ran', async () => {
    const box = standIn(typed(), 'tsc', '[ -z "$SWAP" ] || { echo 2 >a.ts; echo 1 >a.ts; }');
    expect([await runs(box, 'run -a', { env: { SWAP: '1' } }), await runs(box), await runs(box)]).toEqual([1, 1, 0]);
  });

  test('what an earlier hook of the run generates', async () => {
    const box = typed();
    box.config([once('generate', 'echo "$TYPES" >gen.d.ts'), { repo: 'tools', hooks: [{ id: 'tsc' }] }]).commit();
    const generating = (TYPES) => runs(box, 'run -a', { env: { TYPES } });
    expect([await generating('a'), await generating('a'), await generating('b')]).toEqual([1, 0, 1]);
  });
});

describe('a pass outlasts', () => {
  test.for([
    ...['server.log', 'dist/app.js.map', 'dist/logo.png', 'gen/model.py', 'coverage/final.json', '.turbo/a.json'].map(
      put,
    ),
    ...['.next/static/chunk.js', '.next/dev/server/a.js', '.next/build-manifest.json', '.nuxt/dist/a.js'].map(put),
    ...['node_modules/.cache/a.js', 'dist/tsconfig.tsbuildinfo'].map(put),
    `${put('gen/a.json')}; touch gen/CACHEDIR.TAG`,
    ...['.mypy_cache', 'htmlcov', '.venv'].map((name) => `${put(`${name}/lib/a.json`)}; echo '*' >${name}/.gitignore`),
    'git worktree add -q .work/other; echo >>.work/other/a.ts',
    'touch a.ts; git commit -q --allow-empty -m empty',
  ])('`%s`', async (script) => expect(await ends(typed(), script)).toBe(false));
});

describe('a pass serves', () => {
  const both = [{ id: 'eslint' }, { id: 'tsc' }];

  test('a second try after a refused message, and the push', async () => {
    const box = typed(both).write({ '.git/hooks/commit-msg': '#!/bin/sh\ngrep -q good "$1"' }, 0o755);
    await must(box, 'git init -q --bare ../origin; git remote add origin ../origin; git push -qu origin main');
    await box.prek('install -t pre-commit -t pre-push');
    box.write({ 'b.ts': '' }).stage().write({ 'a.ts': 'unstaged\n' });
    expect((await box.sh('git commit -m bad')).exitCode).toBe(1);
    expect(box.takeLog()).toHaveLength(2);
    const said = await must(box, 'git commit -m good; git push');
    expect([said.match(/cached/g)?.length, box.takeLog()]).toEqual([4, []]);
  });

  test('another work tree with the same content and packages, but not one whose links lead back', async () => {
    const box = typed(both, { 'lib/package.json': '{}', 'lib/b.ts': '' });
    const install = 'mkdir -p node_modules/x; echo {} >node_modules/x/package.json; ln -s ../lib node_modules/lib';
    await must(box, `${install}; git worktree add -q ../same; git worktree add -q ../linked; cd ../same; ${install}`);
    await must(box, 'ln -s "$PWD/node_modules" ../linked/node_modules');
    const inTree = (cwd) => runs(box, 'run -a', { cwd });
    expect([await inTree('.'), await inTree('../same'), await inTree('../linked')]).toEqual([2, 0, 2]);
  });

  test('some of the files that passed together, but not those that passed apart', async () => {
    const box = typed([{ id: 'eslint' }], { 'b.ts': '', 'c.ts': '' });
    const given = (files) => box.sees(`run --files ${files}`);
    await given('a.ts b.ts');
    await given('c.ts');
    expect(await given('b.ts')).toEqual([]);
    expect((await given('b.ts c.ts')).join()).toContain('b.ts c.ts');
  });

  test.skipIf(!has('tsc', 'eslint'))('the commit, from the watcher, with the real tools', async (context) => {
    const box = new Sandbox(context).config([{ repo: 'tools', hooks: both }]);
    provide(box, 'tsc', 'eslint');
    box.write({
      'tsconfig.json': '{"compilerOptions": {"types": [], "lib": ["es2020"]}}',
      'eslint.config.mjs': 'export default [{ files: ["*.ts"] }];',
      'a.ts': 'export const a = 1;\n',
    });
    const watcher = new Watcher(box.commit().write({ 'b.ts': 'export { a } from "./a";\n' }));
    context.onTestFinished(() => watcher.stop());
    await watcher.settles('Passed tsc');
    expect((await box.stage().prek('run')).stdout.match(/cached/g)).toHaveLength(2);
    expect((await box.write({ 'a.ts': 'export {};\n' }).stage().prek('run', 1)).stdout).toContain('TS2305');
  });
});

describe('`cache: tree` on any hook', () => {
  const own = (hook) =>
    new Sandbox().config([hook]).write({ '.gitignore': IGNORED, 'a.txt': '', 'b.txt': '' }).commit();

  test('rests on every ignored file but logs and caches', async () => {
    const box = own(spy('h', { cache: 'tree' }));
    expect([await ends(box, put('x.log')), await ends(box, put('gen/words'))]).toEqual([false, true]);
  });

  test('rests on the very list of files, and on the variables that its command names', async () => {
    const box = own(shell('h', 'echo $MODE ran >>$OUT/log', { cache: 'tree', require_serial: true }));
    const inMode = (env) => runs(box, 'run -a', { env });
    expect([await runs(box), await runs(box, 'run --files a.txt')]).toEqual([1, 1]);
    expect([await inMode({ OTHER: '1' }), await inMode({ MODE: '1' })]).toEqual([0, 1]);
  });

  test('any other word is refused', async () => {
    expect((await own(spy('h', { cache: 'trees' })).prek('run -a', 2)).stderr).toMatch(/cache[\s\S]*tree/);
  });
});

describe('`cache_inputs`', () => {
  const declaring = (...patterns) =>
    new Sandbox().config([spy('h', { cache: true, cache_inputs: patterns })]).write({ 'a.txt': '' });

  test.for([
    ['app/(shop)/rules', 'app/(shop)/rules'],
    ['app/(shop)', 'app/(shop)/deep/rules'],
    ['app/[id]/*', 'app/[id]/rules'],
    ['app/*/(shop)/[...all]/r*', 'app/x/(shop)/[...all]/rules'],
    ['app/{a,b}+(c).txt', 'app/{a,b}+(c).txt'],
    ['app/(a|b)/rule[sz]', 'app/b/rules'],
  ])('`%s` names %s', async ([pattern, path]) => {
    const box = declaring(pattern)
      .write({ [path]: '' })
      .commit();
    expect((await box.prek('run -a')).stderr).toBe('');
    expect(await ends(box, put(path))).toBe(true);
  });

  test('a pattern that matches nothing is named, and counts once it does', async () => {
    const box = declaring('a.txt', 'rules.ini', 'lint/*', '!nothing').commit();
    const { stderr } = await box.prek('run -a');
    expect(stderr.match(/`\S+` in `cache_inputs`/g)).toEqual([
      '`rules.ini` in `cache_inputs`',
      '`lint/*` in `cache_inputs`',
    ]);
    expect(stderr).toContain('.pre-commit-config.yaml:');
    expect(await ends(box, put('rules.ini'))).toBe(true);
  });
});
