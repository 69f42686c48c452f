import { readdirSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { from, MANIFEST } from '../helpers/upstream.js';
import { spy, test, WindowsSandbox, windowsPath } from './harness.js';

function upstream(hook, files = {}) {
  const repo = new WindowsSandbox().write({ [MANIFEST]: JSON.stringify([hook]), ...files });
  repo.commit().git('tag', 'v1.0');
  return repo;
}

const using = (repo) =>
  new WindowsSandbox()
    .cloningLocally()
    .config([from(windowsPath(repo.root))])
    .write({ 'a.txt': '' });

test('a hook repository is cloned once, and the store can be cleaned', async () => {
  const repo = upstream(spy('h'));
  const box = using(repo).stage();
  expect(await box.sees('run')).toEqual(['repo:h a.txt']);
  rmSync(repo.path('.git'), { recursive: true });
  expect(await box.write({ 'a.txt': 'new\n' }).stage().sees('run')).toEqual(['repo:h a.txt']);
  await box.prek('cache clean');
  await box.prek('run', 2);
});

test('update moves to the newest tag', async () => {
  const repo = upstream(spy('h'));
  repo.commit().git('tag', 'v1.1');
  const box = using(repo);
  await box.prek('update');
  expect(box.read('.pre-commit-config.yaml')).toContain('"v1.1"');
});

test('a Node hook is installed with npm, and runs', async () => {
  const repo = upstream(
    { id: 'h', name: 'h', entry: 'say', language: 'node', files: 'txt$', verbose: true },
    {
      'package.json': JSON.stringify({ name: 'say', version: '1.0.0', bin: { say: 'say.js' } }),
      'say.js': '#!/usr/bin/env node\nconsole.log(process.platform, process.argv.slice(2).join());\n',
    },
  );
  const box = using(repo).write({ 'b & c.txt': '' }).stage();
  const env = { npm_config_offline: 'true', PREK_CONCURRENT_BATCHES: '1' };
  await box.prek('prepare-hooks', 0, { env });
  if (process.platform !== 'win32') adaptLauncherToWine(box, 'say.cmd');
  expect((await box.prek('run', 0, { env })).stdout).toMatch(/win32 (a\.txt,b & c\.txt|b & c\.txt,a\.txt)/);
});

/** npm's launchers go on after a `goto` that fails on purpose. Wine's cmd.exe stops there, and reports success. */
function adaptLauncherToWine(box, name) {
  const found = readdirSync(box.path('../store'), { recursive: true }).find((path) => path.endsWith(`/${name}`));
  const launcher = `../store/${found}`;
  box.write({ [launcher]: box.read(launcher).replace(/endLocal & goto .*? title %COMSPEC% & /, '') });
}
