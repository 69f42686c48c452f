import { describe, expect, test } from 'vitest';
import { branchOff } from './helpers/branch.js';
import { once, Sandbox, spy } from './helpers/sandbox.js';
import { upstream } from './helpers/upstream.js';

const PLACES = [
  ['pyproject.toml', 'tool.prek'],
  ['Cargo.toml', 'package.metadata.prek'],
  ['Cargo.toml', 'workspace.metadata.prek'],
];
const PACKAGE = '[about]\nversion = "1.0"  # theirs\n\n';

const inline = (hook) =>
  `{ ${Object.entries(hook)
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}`)
    .join(', ')} }`;
const tableOf = (table, hooks, settings = '') =>
  `${PACKAGE}[${table}]\n${settings}\n[[${table}.repos]]\nrepo = "local"\nhooks = [${hooks.map(inline).join(', ')}]\n`;
const bump = (box, file) => box.write({ [file]: box.read(file).replace('"1.0"', '"1.1"') });

describe.each(PLACES)('%s [%s]', (name, table) => {
  const nested = `api/${name}`;
  const workspace = (settings) =>
    new Sandbox()
      .write({ [name]: tableOf(table, [spy('top')]), [nested]: tableOf(table, [spy('own')], settings) })
      .write({ [`lib/${name}`]: PACKAGE, 'api/a.txt': 'a\n', 'lib/b.txt': 'b\n' })
      .commit();

  test('makes a root and a nested project, and a manifest without it makes none', async () => {
    const box = workspace('orphan = true');
    expect(await box.sees('run -a')).toEqual([':top lib/b.txt', 'api:own a.txt']);
    expect(await box.sees('run -a', { cwd: 'lib' })).toEqual([':top lib/b.txt', 'api:own a.txt']);
    expect(await box.sees(`run -a -c ${nested}`)).toEqual([':own api/a.txt', ':own lib/b.txt']);
    expect((await box.prek('init --no-install')).all).toContain(`Found existing \`${name}\``);
    await box.prek(`validate-config ${name} ${nested}`);
    expect((await box.prek(`validate-config lib/${name}`, 1)).all).toContain(`\`[${table}]\``);
    await box.prek(`run -a -c lib/${name}`, 2);
  });

  test('a fault is shown at its place in the manifest', async () => {
    const box = workspace('fail_fast = "maybe"');
    expect((await box.prek('run -a', 2)).all).toContain(`${nested}:5:13`);
    box.write({ [nested]: `${tableOf(table, [])}broken = [\n` });
    expect((await box.prek('run -a', 2)).all).toContain('invalid TOML');
    box.write({ [nested]: `${PACKAGE}needs = ["prek", \n` });
    expect(await box.sees('run -a')).toEqual([':top api/a.txt', ':top lib/b.txt']);
  });

  test('only an unstaged change to the table stops a commit', async () => {
    const box = workspace().write({ 'api/a.txt': 'new\n' }).stage();
    const staged = box.read(nested);
    for (const text of [staged.replace('"1.0"', '"1.1"'), `${staged}# a comment\n`, `${staged}half = [\n`]) {
      box.write({ [nested]: text });
      expect(await box.sees('run')).toEqual([':top api/a.txt', 'api:own a.txt']);
      expect(box.read(nested)).toBe(text);
    }
    for (const text of [staged.replace('txt$', 'md$'), PACKAGE]) {
      expect((await box.write({ [nested]: text }).prek('run', 2)).all).toContain(`not staged: \`${nested}\``);
      expect(box.read(nested)).toBe(text);
    }
    box.write({ [nested]: staged, [`lib/${name}`]: staged });
    expect((await box.prek('run', 2)).all).toContain(`not staged: \`lib/${name}\``);
  });

  test('only a change to the table checks the whole project under --changed', async () => {
    const box = workspace();
    branchOff(box);
    expect(await bump(box, nested).sees('run --changed --base main')).toEqual([]);
    box.write({ [nested]: box.read(nested).replace('txt$', '.txt$') });
    expect(await box.sees('run --changed --base main')).toEqual(['api:own a.txt']);
    box
      .write({ [nested]: tableOf(table, [spy('own')], 'orphan = true') })
      .commit()
      .git('branch', '-f', 'main');
    expect(await box.write({ [nested]: PACKAGE }).sees('run --changed --base main')).toContain(':top api/a.txt');
  });

  test('update edits the table and leaves every other byte', async () => {
    const repo = upstream([{ entry: 'true', language: 'system' }]);
    repo.commit().git('tag', 'v1.1');
    const text = `rev = 'v1.0'\n${PACKAGE}[[${table}.repos]]\nrepo = "${repo.root}"\nrev = "v1.0"\nhooks = [{ id = "h", stages = ["commit"] }]\n`;
    const box = new Sandbox().write({ [name]: text }).commit();
    await box.prek('update');
    await box.prek('migrate-config');
    expect(box.read(name)).toBe(text.replace('"v1.0"', '"v1.1"').replace('"commit"', '"pre-commit"'));
  });
});

test.each([
  '[tool]\nprek = { repos = [@] }',
  'tool.prek.repos = [@]',
  "[ tool . 'prek' ]\nrepos = [@]",
  '[tool]\n"\\u0070rek" = { repos = [@] }',
  'tool = { prek = { repos = [@] } }',
])('any spelling of the table counts: %j', async (text) => {
  const repo = `{ repo = "local", hooks = [${inline(spy('s'))}] }`;
  const box = new Sandbox().config([]).write({ 'api/pyproject.toml': text.replace('@', () => repo), 'api/a.txt': '' });
  expect(await box.commit().sees('run -a')).toEqual(['api:s a.txt']);
});

test('one config of a folder is taken, and those that lose are named', async () => {
  const cargo = tableOf('workspace.metadata.prek', [spy('workspace')]);
  const box = new Sandbox().write({ 'a.txt': '', 'Cargo.toml': cargo, 'pyproject.toml': '[tool.autohooks]\n' });
  const winner = async () => (await box.commit().sees('run -a')).join();
  expect(await winner()).toBe(':workspace a.txt');
  box.write({ 'Cargo.toml': cargo + tableOf('package.metadata.prek', [spy('package')]).replace(PACKAGE, '') });
  expect(await winner()).toBe(':package a.txt');
  box.write({ 'pyproject.toml': `${tableOf('tool.prek', [spy('python')])}[tool.autohooks]\n` });
  expect(await winner()).toBe(':python a.txt');
  expect((await box.start('doctor')).all).toContain('do not run, because `[tool.prek]` comes first');
  box.config([spy('yaml')]);
  expect(await winner()).toBe(':yaml a.txt');
  expect((await box.prek('run -a')).stderr).toMatch(/ignoring `pyproject.toml`.*`Cargo.toml` beside it/);
});

test('a manifest extends, is extended, and takes a personal config', async () => {
  const box = new Sandbox().write({
    'Cargo.toml': tableOf('workspace.metadata.prek', [spy('base')]),
    'api/pyproject.toml': `${PACKAGE}[tool.prek]\nextends = "../Cargo.toml"\norphan = true\n`,
    'api/a.txt': '',
  });
  box.commit().write({ 'api/a.txt': 'a\n' }).stage();
  box.write({ 'api/prek.local.toml': `[[repos]]\nrepo = "local"\nhooks = [${inline(spy('mine'))}]\n` });
  expect(await bump(box, 'Cargo.toml').sees('run', { cwd: 'api' })).toEqual(['api:base a.txt', 'api:mine a.txt']);
  box.write({ 'Cargo.toml': box.read('Cargo.toml').replace('txt$', 'md$') });
  expect((await box.prek('run', 2, { cwd: 'api' })).all).toContain('not staged: `Cargo.toml`');
  box.write({ 'Cargo.toml': PACKAGE });
  expect((await box.prek('run -a', 2, { cwd: 'api' })).all).toContain('Cargo.toml` has no');
});

test('a table that is only in the work tree is asked to be staged, even where a config may be missing', async () => {
  const box = new Sandbox().write({ 'pyproject.toml': PACKAGE }).commit();
  box.write({ 'pyproject.toml': tableOf('tool.prek', [spy('s')]) });
  expect((await box.prek('run', 2, { env: { PREK_ALLOW_NO_CONFIG: '1' } })).all).toContain('not staged');
});

test('a hook may stage a new version in the manifest, but not a new table', async () => {
  const edits = (script) =>
    tableOf('tool.prek', [once('edit', `sed -i '${script}' pyproject.toml; git add pyproject.toml`)]);
  const box = new Sandbox().write({ 'pyproject.toml': edits('2s/1/2/') }).commit();
  await box.prek('run');
  box.write({ 'pyproject.toml': edits('5s/^/fail_fast = true/') }).commit();
  expect((await box.prek('run', 1)).all).toContain('changes to the configuration were staged');
});

test("another commit is judged by its own table, or else by the user's", async () => {
  const box = new Sandbox().write({ 'Cargo.toml': PACKAGE }).commit().write({ 'a.txt': '' }).commit();
  box.write({ 'Cargo.toml': tableOf('package.metadata.prek', [spy('old')]), 'b.txt': '' }).commit();
  box.write({ 'Cargo.toml': tableOf('package.metadata.prek', [spy('new')]) }).commit();
  const ids = async (args) => (await box.sees(args)).map((line) => line.replace(/.*:/, ''));
  expect(await ids('run --from-ref HEAD~3 --to-ref HEAD~2')).toEqual(['new a.txt']);
  box.config([spy('yaml')]);
  expect(await ids('run --from-ref HEAD~2 --to-ref HEAD~1')).toEqual(['old b.txt']);
});

test('the meta hooks are set off by the manifest that is the config, and by no other', async () => {
  const meta = '[[tool.prek.repos]]\nrepo = "meta"\nhooks = [{ id = "check-hooks-apply" }]\n';
  const box = new Sandbox().write({ 'pyproject.toml': tableOf('tool.prek', [spy('idle')]) + meta }).stage();
  expect((await box.prek('run', 1)).all).toContain('idle does not apply');
  box.commit().write({ 'Cargo.toml': PACKAGE }).stage();
  await box.prek('run');
});

test('cache gc forgets a manifest that has lost its table', async () => {
  const repo = upstream([{ entry: 'true', language: 'system' }]);
  const text = `[[tool.prek.repos]]\nrepo = "${repo.root}"\nrev = "v1.0"\nhooks = [{ id = "h" }]\n`;
  const box = new Sandbox().write({ 'pyproject.toml': text }).commit();
  await box.prek('run -a');
  expect((await box.prek('cache gc')).all).not.toMatch(/1 repo/);
  const { stdout, stderr } = await box.write({ 'pyproject.toml': PACKAGE }).prek('cache gc');
  expect([stdout, stderr]).toEqual([expect.stringMatching(/1 repo/), '']);
});
