import { expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { Sandbox } from './helpers/sandbox.js';

const json = JSON.stringify;
const doubling = (line) => times(60, (i) => line(`a${i + 1}`, `a${i}`)).join('\n');

test.each([
  ['lint-staged.config.js', 'nests', `export default ${'['.repeat(50_000)}`],
  ['lint-staged.config.ts', 'takes over', `export default ${'<T>('.repeat(60)}1${')'.repeat(60)}`],
  [
    '.lintstagedrc.mjs',
    '5000 values',
    `const a0 = 'x';${doubling((a, b) => `const ${a} = [${b}, ${b}];`)}export default { a60 }`,
  ],
  ['.lintstagedrc.json', '1000 hooks', json({ '*.js': times(1001, () => 'true') })],
  ['.lintstagedrc.yaml', '256 KiB', `a: &a ${'x'.repeat(100_000)}\nb: [*a, *a, *a]`],
  ['lefthook.json', '5000 values', json({ 'pre-commit': { jobs: times(3000, () => ({ run: 'true' })) } })],
  ['.husky/pre-commit', '256 KiB', 'true\n'.repeat(100_000)],
  [
    '.huskyrc',
    '5000 values',
    `a0: &a0 x\n${doubling((a, b) => `${a}: &${a} [*${b}, *${b}]`)}\nhooks: { pre-commit: *a60 }`,
  ],
  ['husky.config.js', 'nests', `module.exports = ${'['.repeat(50_000)}`],
  ['package.json', '5000 values', `{"simple-git-hooks": {"pre-commit": ${'['.repeat(50_000)}${']'.repeat(50_000)}}}`],
])('too much in %s is refused, and nothing is written', async (name, reason, text) => {
  const box = new Sandbox().write({ [name]: text });
  const { stderr } = await box.prek('init', 2);
  expect(stderr).toContain(`\`${name}\` is too much to import`);
  expect(stderr).toContain(reason);
  expect(box.exists('prek.toml')).toBe(false);
});

test('a job whose braces explode is left out, and the others are imported', async () => {
  const jobs = [{ run: 'wide {all_files}', glob: '{a,b}'.repeat(30) }, { run: 'plain' }];
  const box = new Sandbox().write({ 'lefthook.json': json({ 'pre-commit': { jobs } }) });
  await box.prek('init');
  expect(box.read('prek.toml')).toMatch(/too many alternatives[\s\S]*entry = "plain"/);
});

test('a large package.json is no obstacle', async () => {
  const manifest = { husky: { hooks: { 'pre-commit': 'plain' } }, description: 'x'.repeat(3_000_000) };
  const box = new Sandbox().write({ 'package.json': json(manifest) });
  await box.prek('init');
  expect(box.read('prek.toml')).toContain('entry = "plain"');
});
