import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, locate } from './helpers/toolchains.js';

/** A package whose program logs its version, the package that it is lent, and its arguments. */
async function packLinter(box, version) {
  const manifest = { name: '@x/lint', version, bin: 'cli.mjs', peerDependencies: { rules: '*' } };
  box.write({
    '../lint/package.json': JSON.stringify(manifest),
    '../lint/cli.mjs': `import fs from 'fs'; import rules from 'rules';
      fs.appendFileSync(process.env.OUT + '/log', ['${version}', rules, ...process.argv.slice(2)].join(' ') + '\\n');`,
  });
  return pack(box, box.path('../lint'));
}

async function pack(box, folder) {
  const { stdout } = await execa('npm', ['pack', '--silent', '--ignore-scripts', folder], { cwd: box.out });
  return `file:${join(box.out, stdout)}`;
}

async function yarnInstall(box, env) {
  const settings = { YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0', YARN_ENABLE_IMMUTABLE_INSTALLS: '0' };
  // Yarn is not on PATH, since a run does not need it.
  const { exitCode, all } = await box.sh('"$PROGRAM" install', {
    env: { ...settings, ...env, PROGRAM: locate('yarn') },
  });
  expect(exitCode, all).toBe(0);
}

test.runIf(has('yarn')).each([
  ['the global cache', {}],
  ["the project's cache", { YARN_ENABLE_GLOBAL_CACHE: '0', YARN_PNP_ENABLE_INLINING: '0' }],
])('with %s, each workspace runs the nearest version, in place and on a copy', async (_, env) => {
  const box = new Sandbox().config([
    { repo: 'tools', hooks: [{ id: 'mine', entry: 'lint', files: 'txt$', each: 'package.json' }] },
  ]);
  const needing = async (version) => ({ '@x/lint': await packLinter(box, version), rules: 'workspace:*' });
  box.write({
    '.gitignore': '.yarn\n.pnp.*\n',
    'package.json': JSON.stringify({ workspaces: ['packages/*'], devDependencies: await needing('1.0.0') }),
    'packages/new/package.json': JSON.stringify({ name: 'new', devDependencies: await needing('2.0.0') }),
    'packages/rules/package.json': '{"name": "rules"}',
    'packages/rules/index.js': 'module.exports = "strict";',
  });
  await yarnInstall(box, { ...env, YARN_PNP_ENABLE_ESM_LOADER: '1' });
  box.commit().write({ 'packages/new/a $b.txt': '', 'packages/rules/c.txt': '' });
  const expected = ['1.0.0 strict c.txt', '2.0.0 strict a $b.txt'];
  expect(await box.stage().sees('run')).toEqual(expected);
  expect(await box.sees('exec packages/new:mine -- lint -V')).toEqual(['2.0.0 strict -V']);

  box.commit().write({ 'packages/rules/index.js': 'module.exports = "lax";' }).commit();
  const asUnderYarn = { NODE_OPTIONS: `--require ${box.path('.pnp.cjs')}` };
  expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1', { env: asUnderYarn })).toEqual(expected);

  const { stderr } = await box.write({ '.pnp.cjs': '<<<<<<<' }).prek('run -a', 2);
  expect(stderr).toMatch(/cannot load `\.pnp\.cjs`: SyntaxError[\s\S]*yarn install/);
});

test.runIf(has('yarn', 'prettier'))('prettier runs from its archive', async () => {
  const box = new Sandbox().config([{ repo: 'tools', hooks: [{ id: 'prettier', files: '^a', cache: true }] }]);
  const prettier = await pack(box, dirname(dirname(locate('prettier'))));
  box.write({ '.gitignore': '.yarn\n.pnp.*\n', 'package.json': JSON.stringify({ devDependencies: { prettier } }) });
  await yarnInstall(box);
  await box.write({ 'a.js': 'f( 1 )' }).stage().prek('run', 1);
  expect(box.read('a.js')).toBe('f(1);\n');
  await box.stage().prek('run');
  expect((await box.prek('run')).stdout).toMatch(/cached/i);
});
