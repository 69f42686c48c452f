import { cpSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG } from '../src/cli/catalog.ts';
import { parserFor } from '../src/cli/parser.ts';
import { splitWords } from '../src/syntax/shell-words.ts';
import { once, PREK, Sandbox } from './helpers/sandbox.js';

const NAMES = CATALOG.commands.filter(({ usage }) => usage).map(({ paths }) => paths[0].join(' '));
const FAMILIES = ['', 'cache', 'util', 'self', 'autohooks', 'autohooks plugins'];

test.concurrent.for([...NAMES, ...FAMILIES])(
  '`prek %s --help` has examples that the parser accepts',
  async (name, context) => {
    const { stdout } = await new Sandbox(context).prek(`${name} --help`.trim());
    const lines = /^Examples?:\n((?: {2}.*\n?)+)/m.exec(stdout)[1].match(/(?<=^ {2}(?!#).*\bprek )[^)\n]+/gm);
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) {
      const { path, rest } = CATALOG.read(splitWords(line));
      await expect(parserFor(CATALOG.at(path)).parse(path, rest)).resolves.toBeDefined();
    }
  },
);

test.for([
  ['instal', 1, 'prek install'],
  ['instal -t pre-push', 2, 'prek install'],
  ['identify a.txt', 1, 'prek util identify'],
  ['help docter', 2, 'prek doctor'],
  ['cache claen', 2, 'prek cache clean'],
  ['autohooks plugins ad x', 2, 'prek autohooks plugins add'],
  ['run --all-file', 2, '--all-files'],
  ['run lintt', 1, 'lint'],
  ['run wep/', 1, 'web/'],
])('`prek %s` suggests the nearest', async ([args, exitCode, meant]) => {
  const box = new Sandbox().config([once('lint', 'true')]).config([once('b', 'true')], { folder: 'web' });
  expect((await box.prek(args, exitCode)).stderr).toContain(`Did you mean \`${meant}\`?`);
});

test('a hook whose id is near a command still runs without `run`', async () => {
  expect(await new Sandbox().config([once('lint', 'echo ran >$OUT/log')]).sees('lint')).toEqual(['ran']);
});

test.for([
  ['lib', {}, 'npm install --global SOURCE'],
  ['pnpm/global/5', { 'package.json': '{}' }, 'pnpm add --global SOURCE'],
  ['app', { 'package.json': '{}', 'yarn.lock': '' }, 'yarn add --dev SOURCE'],
])('`self update` names the command for a copy under %s', async ([folder, files, command]) => {
  const box = new Sandbox();
  for (const [name, text] of Object.entries(files)) box.write({ [`${folder}/${name}`]: text });
  cpSync(dirname(PREK), box.path(`${folder}/node_modules/prek-ts/dist`), {
    recursive: true,
    filter: (path) => !path.includes('.code-cache'),
  });
  const { exitCode, stderr } = await box.sh(`node ${folder}/node_modules/prek-ts/dist/prek.js self update 1.2.3`);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(command)]);
  expect(stderr).toContain('tarball or git address of version 1.2.3');
  expect(stderr).not.toContain('prek-ts@');
});
