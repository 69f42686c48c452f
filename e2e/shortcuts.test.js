// .ci/run has the core tests show that no shortcut changes an outcome. These show that the setting reaches them.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { builtin, Sandbox } from './helpers/sandbox.js';

async function signsOfShortcuts(context, PREK_SHORTCUTS) {
  const box = new Sandbox(context).config([builtin('trailing-whitespace')]).commit();
  const { stderr } = await box.prek('run -a -vv', 0, { env: { PREK_SHORTCUTS } });
  const stored = box.exists('../store/ts-v1/results') ? readdirSync(box.path('../store/ts-v1/results')).join() : '';
  const signs = {
    'plain-layout': !stderr.includes('git rev-parse --show-toplevel'),
    'index-reader': !stderr.includes('git ls-files --stage'),
    'config-cache': stored.includes('configs-'),
    'verdict-cache': stored.includes('files-'),
    'worker-pool': stderr.includes('starting a pool'),
  };
  return Object.keys(signs).filter((name) => signs[name]);
}

test.concurrent.for([
  ['', ['plain-layout', 'index-reader', 'config-cache']],
  ['off', []],
  ['forced', ['plain-layout', 'index-reader', 'config-cache', 'verdict-cache', 'worker-pool']],
  ['forced,-index-reader,-worker-pool', ['plain-layout', 'config-cache', 'verdict-cache']],
])('a small run under PREK_SHORTCUTS=%s', async ([setting, taken], context) => {
  expect(await signsOfShortcuts(context, setting)).toEqual(taken);
});

test('git starts before the rest of the program is loaded', async () => {
  const box = new Sandbox().config([builtin('trailing-whitespace')]).commit();
  const preload = fileURLToPath(new URL('helpers/loaded-at-spawn.cjs', import.meta.url));
  const env = { NODE_OPTIONS: `--require "${preload}"`, PREK_SHORTCUTS: '-code-cache' };
  const chunks = JSON.parse((await box.prek('run', 0, { env })).stderr).map((file) => file.replace(/-.{8}\.js$/, ''));
  expect(chunks.sort()).toEqual(['loaded-at-spawn.cjs', 'prefetch', 'prek.js', 'rolldown-runtime', 'start.js']);
});

test('a mistyped setting is refused', async () => {
  const { stderr } = await new Sandbox().prek('run', 2, { env: { PREK_SHORTCUTS: 'none' } });
  expect(stderr).toContain('does not know `none`');
});
