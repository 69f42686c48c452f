import { readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { installFormat1 } from './helpers/released-shim.js';
import { once, Sandbox } from './helpers/sandbox.js';
import { has, locate, provide } from './helpers/toolchains.js';

const logs = (text) => `echo ${text} >>$OUT/log`;
const repository = (more) => new Sandbox().config([once('ours', logs('ours'))], more).commit();

async function commit(box, env) {
  const { exitCode, all } = await box.sh('git commit --allow-empty -m x', { env });
  expect(exitCode, all).toBe(0);
  return box.takeLog();
}

describe('a chained hook', () => {
  test.for([
    ['sh', `#!/bin/sh\n. "$(dirname "$0")/lib/say"; say "$(basename "$0")" "$(cat "$(dirname "$0")/../../top")"\n`],
    [
      'sh, starting itself again',
      '#!/bin/sh\n[ -n "$AGAIN" ] || AGAIN=1 exec sh "$0"\necho "${0##*/} $(cat top)" >>$OUT/log\n',
    ],
    [
      'Node',
      `#!/usr/bin/env node
const fs = require('fs');
fs.appendFileSync(process.env.OUT + '/log', __filename.split('/').pop() + ' ' + fs.readFileSync(__dirname + '/../../top'));`,
    ],
  ])('in %s has its own name and its neighbours', async ([, script]) => {
    const box = repository().write({ top: 'top\n', '.git/hooks/lib/say': 'say() { echo "$@" >>$OUT/log; }' });
    await box.write({ '.git/hooks/pre-commit': script }, 0o755).prek('install');
    expect(await commit(box)).toEqual(['pre-commit top', 'ours']);
    expect(await commit(box, { PREK: '0' })).toEqual(['pre-commit top']);
  });

  test('that is a symlink leads where it did', async () => {
    const script = `#!/bin/sh\n${logs('${0##*/} $(cat "$(dirname "$(realpath "$0")")/data")')}\n`;
    const box = repository().write({ 'tools/all': script, 'tools/data': 'found' }, 0o755);
    symlinkSync('../../tools/all', box.path('.git/hooks/pre-commit'));
    await box.prek('install');
    expect(await commit(box)).toEqual(['pre-commit found', 'ours']);
  });

  test('runs as it was last edited, and what it wrote beside itself is kept', async () => {
    const box = repository().write({ '.git/hooks/pre-commit': '#!/bin/sh\nexit 1\n' }, 0o755);
    await box.prek('install');
    box.write({ '.git/hooks/pre-commit.legacy': '#!/bin/sh\necho run >>"${0%/*}/count"\n' });
    for (const _ of [1, 2]) await commit(box);
    await box.prek('uninstall');
    expect(box.read('.git/hooks.prek-chained/count')).toBe('run\nrun\n');
  });

  test('that calls the shim does not loop, and uninstall leaves nothing of ours', async () => {
    const box = repository().write({ '.git/hooks/pre-commit': '#!/bin/sh\nexec .git/hooks/pre-commit\n' }, 0o755);
    await box.prek('install');
    expect([await commit(box), await commit(box, { PREK: '0' })]).toEqual([['ours', 'ours'], []]);
    await box.prek('uninstall');
    expect(readdirSync(box.path('.git')).filter((name) => name.startsWith('hooks'))).toEqual(['hooks']);
  });
});

describe.runIf(has('husky'))('husky', () => {
  const husky = (box) => box.sh(`node ${locate('husky')}`, { reject: true });
  async function withHusky() {
    const box = repository().write({ '.husky/pre-commit': logs('husky'), '.husky/pre-push': 'true' });
    await husky(box.write({ 'package.json': '{"scripts": {"prepare": "husky"}}' }).commit());
    return box;
  }

  test('keeps its hooks until we are told to take over, and doctor sees it come back', async () => {
    const box = await withHusky();
    expect((await box.prek('install', 2)).stderr).toMatch(/`core.hooksPath` is `.husky\/_`.*--take-over/s);
    expect(await commit(box)).toEqual(['husky']);

    const { stderr } = await box.prek('install --take-over');
    expect(stderr).toMatch(/no longer runs `.husky\/pre-commit`.* `.husky\/pre-push`\n.*`prepare` script/);
    expect([await commit(box), box.git('status', '--short')]).toEqual([['ours'], '']);
    expect((await box.prek('doctor')).stdout).toContain('runs husky');

    await husky(box);
    expect((await box.prek('doctor', 1)).stdout).toMatch(
      /hook of husky.*--take-over.*`core.hooksPath` is `.husky\/_`/s,
    );
  });

  test('may call prek itself', async () => {
    const box = (await withHusky()).write({ '.husky/pre-commit': 'npx prek run\n' });
    expect((await box.prek('doctor')).stdout).toContain('seems to call prek');
  });

  test('that is gone has left a setting, under which no shim is put', async () => {
    const box = await withHusky();
    await box.sh('git rm -rq .husky; rm -r .husky; git commit -qm gone');
    expect((await box.prek('install', 2)).stderr).toMatch(/left behind.*--take-over/s);
    expect(box.exists('.husky')).toBe(false);
    await box.prek('install --take-over');
    expect(await commit(box)).toEqual(['ours']);
  });

  test('was hiding a global setting, which does not get the hooks', async () => {
    const box = await withHusky();
    box.git('config', '--global', 'core.hooksPath', '~/hooks');
    await box.prek('install --take-over');
    expect(await commit(box)).toEqual(['ours']);
  });
});

test.runIf(has('lefthook', 'simple-git-hooks')).for([
  ['lefthook', { 'lefthook.yml': `pre-commit:\n  commands:\n    a:\n      run: ${logs('theirs')}\n` }, 'install'],
  [
    'simple-git-hooks',
    { 'package.json': JSON.stringify({ 'simple-git-hooks': { 'pre-commit': logs('theirs') } }) },
    '',
  ],
])('the hook of %s is chained, and set aside by --take-over', async ([manager, files, args]) => {
  const box = provide(repository(), manager).write(files).commit();
  await box.sh(`${manager} ${args}`, { reject: true });
  const theirs = box.read('.git/hooks/pre-commit');
  expect((await box.prek('install')).stdout).toContain('`--take-over` stops that');
  expect(await commit(box.write({ a: '' }).stage())).toEqual(['theirs', 'ours']);
  await box.prek('install --take-over');
  expect(await commit(box.write({ b: '' }).stage())).toEqual(['ours']);
  expect(box.read('.git/hooks/pre-commit.legacy.backup')).toBe(theirs);
});

test('a core.hooksPath that switches hooks off is named', async () => {
  const box = repository();
  box.git('config', 'core.hooksPath', '/dev/null');
  expect((await box.prek('install', 2)).stderr).toMatch(/`core.hooksPath` is `\/dev\/null`.*--take-over/s);
  expect((await box.prek('doctor', 1)).stdout).toMatch(/--take-over.*`core.hooksPath`/s);
  await box.prek('install --take-over');
  expect(await commit(box)).toEqual(['ours']);
});

describe('a hooks folder in the work tree', () => {
  test.for([
    ['core.hooksPath', 'git config core.hooksPath "my [hooks]"'],
    ['a symlink', 'mkdir "my [hooks]"; rm -r .git/hooks; ln -s "../my [hooks]" .git/hooks'],
  ])('by %s gets a shim that git ignores', async ([, script]) => {
    const box = repository().write({ '.git/info/exclude': 'mine\n' });
    await box.sh(script);
    for (const _ of [1, 2]) await box.prek('install');
    expect([await commit(box), box.git('status', '--short')]).toEqual([['ours'], '']);
    await box.prek('uninstall');
    expect(box.read('.git/info/exclude')).toBe('mine\n');
  });

  test('keeps a hook that is tracked', async () => {
    const box = repository().write({ '.githooks/pre-commit': `#!/bin/sh\n${logs('team')}\n` }, 0o755);
    box.commit().git('config', 'core.hooksPath', '.githooks');
    for (const args of ['install', 'install --force'])
      expect((await box.prek(args, 2)).stderr).toMatch(/would be committed.*--take-over/s);
    expect([await commit(box), box.git('status', '--short')]).toEqual([['team'], '']);
  });
});

test('a nested package whose script sets husky up again is named, but not a template', async () => {
  const preparing = (prepare) => JSON.stringify({ scripts: { prepare } });
  const box = repository()
    .write({ 'web/package.json': preparing('cd .. && husky web/.husky'), 'template/package.json': preparing('husky') })
    .commit();
  for (const command of ['install --take-over', 'doctor']) {
    const { all } = await box.prek(command);
    expect(all.match(/`\S+` runs husky/g)).toEqual(['`web/package.json` runs husky']);
  }
});

test.runIf(has('husky'))("husky's check, which a shim of format 1 had chained into silence, runs again", async () => {
  const box = new Sandbox().config([once('h', 'echo ours >>$OUT/log')]);
  await box
    .write({ '.husky/pre-commit': 'echo husky >>$OUT/log' })
    .commit()
    .sh(`node ${locate('husky')}`);
  expect(await commit(installFormat1(box, '.husky/_'))).toEqual(['husky', 'ours']);
  expect((await box.prek('install')).stderr).toContain('--take-over');
  expect([await commit(box), box.git('status', '--short')]).toEqual([['husky', 'ours'], '']);
  await box.prek('install --take-over');
  expect([await commit(box), box.exists('.husky/_/pre-commit.legacy')]).toEqual([['ours'], false]);
});
