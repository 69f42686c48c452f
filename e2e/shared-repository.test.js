import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PREK, Sandbox } from './helpers/sandbox.js';

const modeOf = (box, path) => (statSync(box.path(path)).mode & 0o7777).toString(8);

test.for([
  ['= umask', '077', '755'],
  ['', '022', '775'],
  ['= group', '077', '770'],
  ['= all', '077', '775'],
  ['= 0640', '022', '750'],
  ['= 0600', '002', '700'],
])('`core.sharedRepository %s` under umask %s gives a shim mode %s', async ([value, umask, mode]) => {
  const box = new Sandbox();
  await box.sh(`printf '[core]\\nsharedRepository ${value}\\n' >>.git/config; umask ${umask}; node "${PREK}" install`);
  expect(modeOf(box, '.git/hooks/pre-commit')).toBe(mode);
});

test('`--git-dir` follows the setting of that repository, also for a new hooks folder', async () => {
  const box = new Sandbox();
  await box.sh('git init -q --bare --shared=0660 ../other; rm -r ../other/hooks');
  await box.prek('install --git-dir ../other');
  expect(['hooks', 'hooks/pre-commit'].map((path) => modeOf(box, `../other/${path}`))).toEqual(['2770', '770']);
});
