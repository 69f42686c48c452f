import { describe, expect, test } from 'vitest';
import { Sandbox } from '../helpers/sandbox.js';
import { has, provideAs } from '../helpers/toolchains.js';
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

describe.each(['node', 'node22', 'node26'])('imports with %s', (node) => {
  const hook = (id, entry, dependencies, files) => ({
    ...{ id, name: id, language: 'node', entry, files, verbose: true },
    additional_dependencies: dependencies,
  });
  const boxWith = (...hooks) => provideAs(new Sandbox().config(hooks), 'node', node);

  function nestedWorkers() {
    const plugin = new Sandbox().write({ 'package.json': manifest('plugin'), 'index.js': 'exports.word = "found";' });
    return boxWith(hook('h', 'node', [plugin.root], 'mjs$'))
      .write({
        'main.mjs': `import { Worker, workerData } from 'node:worker_threads';
          import { word } from 'plugin';
          console.log(word, await import('absent').catch((error) => /'absent' imported from .*main.mjs/.test(error)));
          if (workerData !== 2) new Worker(new URL(import.meta.url), { workerData: workerData + 1 });`,
      })
      .commit();
  }
  const THRICE = /s\n\n( {2}found true\n?){3}$/;

  test.runIf(has(node))('work in every thread, with no warning', async () => {
    expect((await nestedWorkers().prek('run -a')).stdout).toMatch(THRICE);
  });

  test.runIf(has(node))("work in an environment with an earlier release's resolver", async () => {
    const box = nestedWorkers();
    await box.prek('prepare-hooks');
    await box.sh('echo "// earlier" >$(ls ../store/ts-v1/envs/*/*/resolve.cjs)');
    const { stdout, stderr } = await box.prek('run -a -vv');
    expect([stdout, stderr.match(/ running [^[].*/g)]).toEqual([expect.stringMatching(THRICE), null]);
  });

  test.runIf(has(node))('let the real Prettier and ESLint find their plugins', async () => {
    const prettier = ['prettier@3.6.2', '@prettier/plugin-xml@3.4.2'];
    const box = boxWith(hook('prettier', 'prettier --write --plugin @prettier/plugin-xml', prettier, 'xml$'), {
      ...hook('eslint', 'eslint --concurrency 2', ['eslint@9.39.1', '@eslint/js@9.39.1'], '^.\\.js$'),
      require_serial: true,
    });
    box.write({
      'a.xml': '<a   b="1"/>\n',
      'a.js': 'debugger;\n',
      'b.js': 'debugger;\n',
      'eslint.config.mjs': 'import js from "@eslint/js"; export default [js.configs.recommended];',
    });
    const { stdout } = await box.commit().prek('run -a', 1, { env: registryAccess() });
    expect([box.read('a.xml'), stdout.match(/no-debugger|Deprecation/g)]).toEqual([
      '<a b="1" />\n',
      ['no-debugger', 'no-debugger'],
    ]);
  });
});
