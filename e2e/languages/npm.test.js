import { describe, expect, test } from 'vitest';
import { languageBox } from '../helpers/language.js';
import { PNPM_ONLY } from '../helpers/packages.js';
import { archiveOf } from '../helpers/releases.js';
import { serve } from '../helpers/server.js';
import { has, NPMS, withNpm12 } from '../helpers/toolchains.js';
import { upstream } from '../helpers/upstream.js';

const tool = (code, more) => ({
  'package.json': JSON.stringify({ name: 'tool', version: '1.0.0', bin: 'tool.js', ...more }),
  'tool.js': `#!/usr/bin/env node\n${code}`,
});
const inGit = (files) => `git+file://${upstream([], files).root}`;
const library = (name) => JSON.stringify({ name, version: '1.0.0' });
const output = async (box) => (await box.prek('run -a')).stdout;

describe.each(NPMS)('%s', (_, equip, isThere) => {
  test.runIf(isThere)("runs a repository's postinstall, even for files that are not packed", async () => {
    const scripts = { postinstall: 'echo "console.log(6 * 7)" >made.js' };
    const files = tool('require("./made.js")', { scripts, files: ['tool.js'] });
    expect(await output(equip(await languageBox('node', { files })))).toMatch(/^ {2}42$/m);
  });

  test.runIf(isThere)('installs from git and from a URL, for a repository with no package.json', async () => {
    const script = `mkdir package; cd package; echo '${library('far')}' >package.json; echo 'exports.n = 42' >index.js; cd ..`;
    const { url } = await serve({ '/far.tgz': await archiveOf('a.tar.gz', script) });
    const dependencies = [inGit(tool('console.log(require("far").n)')), `${url}/far.tgz`];
    const box = await languageBox('node', { files: {}, additional_dependencies: dependencies });
    expect(await output(equip(box))).toMatch(/^ {2}42$/m);
  });

  const built = (more) => ({
    ...tool('require("./made.js")', {
      scripts: { prepare: 'npm run build', build: 'cd inner && npm run make' },
      files: ['tool.js', 'made.js'],
      ...more,
    }),
    'inner/package.json': JSON.stringify({ scripts: { make: 'echo "console.log(6 * 7)" >../made.js' }, ...more }),
  });

  test.runIf(isThere).each([
    ['that is packed as it is', () => ({ files: tool('console.log(6 * 7)', PNPM_ONLY) })],
    ['whose build runs npm again', () => ({ files: built(PNPM_ONLY) })],
    ['that is a dependency', () => ({ additional_dependencies: [inGit(tool('console.log(6 * 7)', PNPM_ONLY))] })],
    ['that is a dependency with a build', () => ({ additional_dependencies: [inGit(built(PNPM_ONLY))] })],
  ])('installs a repository made for pnpm, %s', async (_, options) => {
    const box = equip(await languageBox('node', options()));
    expect(await output(box)).toMatch(/^ {2}42$/m);
    const { stdout } = await box.sh('find ../store -name .git -execdir git diff --name-only ";"');
    expect(stdout).toBe('');
  });

  test.runIf(isThere)('tries such a repository, with the store inside such a project', async () => {
    const repo = upstream([{ language: 'node', entry: 'tool', verbose: true }], tool('console.log(6 * 7)', PNPM_ONLY));
    const scripts = { prepare: 'echo "console.log(6 * 7)" >made.js' };
    const box = equip(await languageBox('node', { files: tool('require("./made.js")', { scripts }) }));
    box
      .write({ 'package.json': JSON.stringify({ ...PNPM_ONLY, workspaces: ['**'] }), '.gitignore': 'kept\n' })
      .commit();
    Object.assign(box.env, { PREK_HOME: box.path('kept/store'), TMPDIR: box.write({ 'kept/x': '' }).path('kept') });
    expect(await output(box)).toMatch(/^ {2}42$/m);
    expect((await box.prek(['try-repo', repo.root, '-a'])).stdout).toMatch(/^ {2}42$/m);
    expect(box.git('status', '--porcelain')).toBe('');
  });

  test.runIf(isThere)("keeps npm's other checks, and the repository's .npmrc", async () => {
    const files = {
      ...built({ ...PNPM_ONLY, devDependencies: { picky: 'file:picky' } }),
      'picky/package.json': JSON.stringify({ name: 'picky', version: '1.0.0', engines: { node: '>=900' } }),
      '.npmrc': 'engine-strict=true\n',
    };
    expect((await equip(await languageBox('node', { files })).prek('run -a', 2)).stderr).toContain('EBADENGINE');
  });
});

describe.runIf(has('node26', 'npm12'))("npm 12's limits", () => {
  test('stay for git sources that the config does not name, until it lifts them', async () => {
    const deep = inGit({ 'package.json': library('deep'), 'index.js': 'console.log("deep down")' });
    const files = tool('require("deep")', { dependencies: { deep } });
    const { stderr } = await withNpm12(await languageBox('node', { files })).prek('run -a', 2);
    expect(stderr).toContain('add `--allow-git=all` to `additional_dependencies`');
    const box = await languageBox('node', { files, additional_dependencies: ['--allow-git=all'] });
    expect(await output(withNpm12(box))).toContain('deep down');
  });

  test('stay where the user has set them', async () => {
    const box = withNpm12(await languageBox('node', { additional_dependencies: [inGit(tool(''))] }));
    expect((await box.write({ '../home/.npmrc': 'allow-git=none\n' }).prek('run -a', 2)).stderr).toContain('EALLOWGIT');
  });

  test("stay for a dependency's scripts, unless the user trusts it", async () => {
    const script = (name) =>
      `{"name": "${name}", "version": "1.0.0", "scripts": {"postinstall": "echo ${name} >>$OUT/log"}}`;
    const { url, routes } = await serve();
    for (const name of ['trusted', 'other'])
      routes[`/${name}.tgz`] = await archiveOf(
        'a.tar.gz',
        `mkdir package; echo '${script(name)}' >package/package.json`,
      );
    const dependencies = [`${url}/trusted.tgz`, `${url}/other.tgz`];
    const box = withNpm12(await languageBox('node', { files: tool(''), additional_dependencies: dependencies }));
    box.write({ '../home/.npmrc': `allow-scripts=${dependencies[0]}\n` });
    expect(await box.sees('run -a')).toEqual(['trusted']);
  });
});
