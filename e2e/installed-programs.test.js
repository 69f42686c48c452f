import { chownSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';

const logging = (word) => `#!/bin/sh\necho ${word} >>$OUT/log\n`;
const lint = { id: 'lint', name: 'lint', language: 'system', entry: 'team-lint', pass_filenames: false };

function workspace(programs, hook = lint) {
  const box = new Sandbox().config([]).config([hook], { folder: 'apps/web' });
  box.write({ '.gitignore': 'node_modules\n.venv\n' }).commit();
  return box.write(Object.fromEntries(Object.entries(programs).map(([path, word]) => [path, logging(word)])), 0o755);
}

test.each([
  ['node_modules of the root', { 'node_modules/.bin/team-lint': 'root' }, 'root'],
  ['.venv', { 'apps/web/.venv/bin/team-lint': 'venv' }, 'venv'],
  ['the nearest folder', { 'node_modules/.bin/team-lint': 'root', 'apps/.venv/bin/team-lint': 'near' }, 'near'],
  ['a script beside the config', { 'node_modules/.bin/team-lint': 'root', 'apps/web/team-lint': 'own' }, 'own'],
])('a system hook takes its program from %s', async (_, programs, word) => {
  const box = workspace(programs);
  expect(await box.sees('run -a')).toEqual([word]);
  expect((await box.start('doctor')).all).not.toContain('team-lint');
});

test('PATH comes first', async () => {
  const box = standIn(workspace({ 'node_modules/.bin/team-lint': 'root' }), 'team-lint');
  expect(await box.sees('run -a')).toEqual(['team-lint ']);
});

test("a hook's script finds them too, also in a copy of another commit", async () => {
  const box = workspace({ 'node_modules/.bin/team-lint': 'root' }, once('script', 'team-lint')).commit().commit();
  expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1')).toEqual(['root']);
});

describe('in a work tree that lies inside the main one', () => {
  const inner = { cwd: '.trees/one' };
  const tool = { repo: 'tools', hooks: [{ id: 'prettier', files: 'txt$' }] };
  const version = (number) => ({ 'node_modules/plugin/package.json': JSON.stringify({ version: number }) });

  /** It has three commits, so that one can be judged on a copy. */
  function nested(hook, programs, files = {}) {
    const box = new Sandbox().config([hook]).write({ '.gitignore': 'node_modules\n.venv\n.trees\n', ...files });
    for (const text of 'abc') box.write({ 'a.txt': text }).commit();
    box.git('worktree', 'add', '-q', inner.cwd);
    return box.write(programs, 0o755);
  }

  test.each([
    ['a known tool', tool, 'prettier'],
    ['an `entry` of `tools`', { repo: 'tools', hooks: [{ ...lint, name: undefined }] }, 'team-lint'],
    ['a system hook', lint, 'team-lint'],
    ['a script', once('script', 'team-lint'), 'team-lint'],
    ['a condition', once('script', ':', { only_when: [{ run: 'team-lint' }] }), 'team-lint'],
  ])('%s finds the outer packages, also from a copy', async (_, hook, name) => {
    const box = nested(hook, { [`node_modules/.bin/${name}`]: logging('outer') });
    expect(await box.sees('run -a', inner)).toEqual(['outer']);
    expect((await box.start('doctor', inner)).all).toContain('✓ hooks');
    box.write({ [`../temp/node_modules/.bin/${name}`]: logging('stray') }, 0o755);
    const options = { ...inner, env: { TMPDIR: box.path('../temp') } };
    expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1', options)).toEqual(['outer']);
  });

  test('they come after its own and before PATH, for `prek exec` too', async () => {
    const box = standIn(nested(tool, { 'node_modules/.bin/prettier': logging('outer') }), 'prettier');
    expect(await box.sees('exec prettier -- prettier', inner)).toEqual(['outer']);
    box.write({ '.trees/one/node_modules/.bin/prettier': logging('own') }, 0o755);
    expect(await box.sees('exec prettier -- prettier', inner)).toEqual(['own']);
  });

  test('what lies above a copy does not stand in for a missing program', async () => {
    const box = nested(tool, { '../temp/node_modules/.bin/prettier': logging('stray') });
    const options = { ...inner, env: { TMPDIR: box.path('../temp'), PATH: '/usr/bin:/bin' } };
    expect((await box.prek('run --from-ref HEAD~2 --to-ref HEAD~1', 2, options)).all).toContain('cannot find');
  });

  test('in a copy, Node loads the nearest outer package', async () => {
    const box = nested(once('script', `node -p "require('near') + require('far')" >>$OUT/log`), {
      'node_modules/near/index.js': 'module.exports = "a"',
      '../node_modules/near/index.js': 'module.exports = "hidden"',
      '../node_modules/far/index.js': 'module.exports = "b"',
    });
    expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1', inner)).toEqual(['ab']);
    expect(box.exists('node_modules/near/index.js')).toBe(true);
  });

  test.each(['run -a', 'run --from-ref HEAD~2 --to-ref HEAD~1'])(
    'an outer upgrade ends a pass of `%s`',
    async (run) => {
      const box = nested(tool, { 'node_modules/.bin/prettier': logging('outer'), ...version('1.0.0') });
      expect([await box.sees(run, inner), await box.sees(run, inner)]).toEqual([['outer'], []]);
      expect(await box.write(version('2.0.0')).sees(run, inner)).toEqual(['outer']);
    },
  );

  test.each(['tree', true])(
    'with a `cache` of %s, so does an edit to linked sources of the main one',
    async (cache) => {
      const hook = { repo: 'tools', hooks: [{ id: 'eslint', types_or: ['text'], files: 'txt$', cache }] };
      const files = { 'shared/index.js': '', 'eslint.config.js': 'export { default } from "shared"' };
      const box = nested(hook, { 'node_modules/.bin/eslint': logging('outer') }, files);
      await box.sh('ln -s ../shared node_modules/shared');
      expect([await box.sees('run -a', inner), await box.sees('run -a', inner)]).toEqual([['outer'], []]);
      expect(await box.write({ 'shared/index.js': '1' }).sees('run -a', inner)).toEqual(['outer']);
    },
  );

  test("neither an outer `.venv` nor an outer Plug'n'Play is used", async () => {
    const box = nested(tool, { '.venv/bin/prettier': logging('outer'), '.pnp.cjs': 'throw new Error()' });
    expect(await standIn(box, 'prettier').sees('exec prettier -- prettier', inner)).toEqual(['prettier ']);
  });
});

test("packages above the work tree count, unless they are another user's", async () => {
  const box = workspace({ '../node_modules/.bin/team-lint': 'outside' });
  expect(await box.sees('run -a')).toEqual(['outside']);
  // Only root can give a folder away.
  if (process.getuid() !== 0) return;
  chownSync(box.path('../node_modules'), 4321, 4321);
  expect((await box.prek('run -a', 1)).stdout).toContain('`team-lint` not found');
});
