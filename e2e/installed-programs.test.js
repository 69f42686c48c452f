import { expect, test } from 'vitest';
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

test('nothing is taken from above the work tree', async () => {
  const box = workspace({ '../node_modules/.bin/team-lint': 'outside' });
  expect((await box.prek('run -a', 1)).stdout).toContain('`team-lint` not found');
});
