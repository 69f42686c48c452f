import { expect, test } from 'vitest';
import { Sandbox } from '../helpers/sandbox.js';
import { from, registryAccess, upstream } from '../helpers/upstream.js';

const manifest = (name, more) => JSON.stringify({ name, version: '1.0.0', ...more });

test('a package is built and installed, with its dependencies in reach of require and import', async () => {
  const plugin = new Sandbox().write({ 'package.json': manifest('plugin'), 'index.js': 'exports.word = "found";' });
  const repo = upstream([{ entry: 'say', language: 'node', files: 'txt$' }], {
    'package.json': manifest('say', { bin: { say: 'built.js' }, scripts: { prepare: 'cp say.js built.js' } }),
    'say.js': `#!/usr/bin/env node\nimport(process.cwd() + '/config.mjs').then((config) => console.log(config.word, require('plugin').word, process.argv[2]));`,
  });
  const box = new Sandbox().config([from(repo, [{ id: 'h', verbose: true, additional_dependencies: [plugin.root] }])]);
  box.write({ 'a.txt': '', 'config.mjs': 'export { word } from "plugin";' }).commit();
  expect((await box.prek('run -a', 0, { env: { npm_config_offline: 'true' } })).stdout).toContain('found found a.txt');
  expect((await box.prek('exec h -- say direct')).stdout).toBe('found found direct');
});

test('real Prettier and ESLint find their plugins', { timeout: 300_000 }, async () => {
  const tool = (id, entry, dependencies, files) => ({
    id,
    name: id,
    language: 'node',
    entry,
    additional_dependencies: dependencies,
    files,
  });
  const box = new Sandbox().config([
    tool(
      'prettier',
      'prettier --write --plugin @prettier/plugin-xml',
      ['prettier@3.6.2', '@prettier/plugin-xml@3.4.2'],
      'xml$',
    ),
    tool('eslint', 'eslint', ['eslint@9.30.0', '@eslint/js@9.30.0'], '^a\\.js$'),
  ]);
  box.write({
    'a.xml': '<a   b="1"/>\n',
    'a.js': 'debugger;\n',
    'eslint.config.mjs': 'import js from "@eslint/js"; export default [js.configs.recommended];',
  });
  const { stdout } = await box.commit().prek('run -a', 1, { env: registryAccess() });
  expect([box.read('a.xml'), stdout]).toEqual(['<a b="1" />\n', expect.stringContaining('no-debugger')]);
});
