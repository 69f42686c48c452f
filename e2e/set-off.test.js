// What sets a check off, apart from an edit of its own files.
import { describe, expect, test } from 'vitest';
import { packages, whole } from './helpers/packages.js';
import { Sandbox, spy } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';

async function must(box, script) {
  const { exitCode, all } = await box.sh(script);
  expect(exitCode, all).toBe(0);
}

describe('a merge of two sound branches is judged by the hooks of whole projects', () => {
  async function diverged(more = '') {
    const box = packages().config([whole({ each: 'package.json' }), spy('files')]);
    await must(
      box.write({ 'notes.md': '' }).commit(),
      `git init -q --bare ../origin; git remote add origin ../origin
      git switch -qc topic; echo b >packages/web/a.txt; ${more}; git commit -qam topic
      git switch -q main; echo b >packages/lone/a.txt; ${more}; git commit -qam main
      git push -q origin main topic`,
    );
    return box;
  }

  test('at the commit, after a conflict elsewhere', async () => {
    const box = await diverged('git branch --show-current >notes.md');
    await box.sh('git merge topic || echo both >notes.md');
    expect(await box.stage().sees('run')).toEqual(['cli 0', 'web 0']);
  });

  test('at the push', async () => {
    const box = await diverged(':');
    await must(box, 'git merge -q --no-edit topic');
    await box.prek('install -t pre-push');
    await must(box, 'git push -q origin main');
    // A hook that takes files gets what the push adds to the branch, which is nothing that no push has brought.
    expect(
      box
        .takeLog()
        .filter((line) => line.endsWith(' 0'))
        .sort(),
    ).toEqual(['cli 0', 'web 0']);
  });
});

describe('a project that an edit of `.gitignore` uncovers', () => {
  const hidden = (hook) => {
    const box = new Sandbox().config([spy('top')]).config([hook], { folder: 'web' });
    return box.write({ 'web/a.txt': '' }).commit().write({ '.gitignore': '/w*b/\n' }).commit();
  };

  test('is judged at the commit', async () => {
    expect(await hidden(whole()).write({ '.gitignore': '' }).stage().sees('run')).toEqual(['web 0']);
  });

  test('is checked whole under --changed, and not for any other line', async () => {
    const box = hidden(spy('own'));
    expect(await box.write({ '.gitignore': '' }).sees('run --changed --base HEAD')).toEqual(['web:own a.txt']);
    expect(await box.commit().write({ '.gitignore': 'dist\n' }).sees('run --changed --base HEAD')).toEqual([]);
  });
});

test.for([
  ['its config', { '.pre-commit-config.yaml': '#' }, ['repo 0']],
  ['a script that it names', { 'check.sh': '#' }, ['repo 0']],
  ['one of its `cache_inputs`', { 'rules/(a)/b.ini': '#' }, ['repo 0']],
  ['any other file', { 'rules/other.ini': '#' }, []],
])('a hook with `scope: project`, at a commit of %s', async ([, additions, expected]) => {
  const hook = whole({ cache_inputs: ['rules/(a)/*'] });
  const box = new Sandbox().config([{ ...hook, args: [hook.args[0], hook.args[1], './check.sh'] }]);
  box.write({ 'a.txt': '', 'check.sh': '', 'rules/(a)/b.ini': '', 'rules/other.ini': '' }).commit();
  for (const [name, text] of Object.entries(additions)) box.write({ [name]: box.read(name) + text });
  expect(await box.stage().sees('run')).toEqual(expected);
});

describe('known tools', () => {
  function using(id, program, keys = {}) {
    const box = standIn(new Sandbox(), program).config([{ repo: 'tools', hooks: [{ id, ...keys }] }]);
    const manifests = { 'pyproject.toml': '', 'go/go.mod': 'module a\n', 'package.json': '{}' };
    return box.write({ 'src/m.py': '', ...manifests }).commit();
  }

  test.for([
    ['ruff.toml', true],
    ['src/.ruff.toml', true],
    ['uv.lock', true],
    ['conf/mine.toml', true],
    ['package-lock.json', false],
    ['notes.md', false],
  ])('under --changed, %s makes ruff check its files whole: %s', async ([name, isWhole]) => {
    const box = using('ruff', 'ruff', { args: ['--config=conf/mine.toml'] }).write({ [name]: '' });
    expect((await box.sees('run --changed --base HEAD')).join().includes('src/m.py')).toBe(isWhole);
    expect(await box.stage().sees('run')).toEqual([]);
  });

  test.for([
    ['go/go.mod', 'module b\n', 0],
    ['package.json', '{"broken', 0],
    ['yarn.lock', '', 0],
    ['uv.lock', '', 1],
    ['pyproject.toml', '# new', 1],
  ])('a commit of %s with `%s` runs mypy %i times', async ([name, text, count]) => {
    expect(
      await using('mypy', 'mypy')
        .write({ [name]: text })
        .stage()
        .sees('run'),
    ).toHaveLength(count);
  });
});

describe('folders with a tsconfig', () => {
  const nested = (files) =>
    new Sandbox()
      .config([whole({ each: 'tsconfig.json' })])
      .write({ 'package.json': '{"private": true}', 'e2e/tsconfig.json': '{}', 'lib/tsconfig.json': '{}', ...files })
      .commit();

  test("depend on the top package's own files, and not on one another", async () => {
    const box = nested();
    expect(await box.write({ 'src/a.txt': '' }).stage().sees('run')).toEqual(['e2e 0', 'lib 0']);
    expect(await box.commit().write({ 'lib/a.txt': '' }).stage().sees('run')).toEqual(['lib 0']);
  });

  test.for([
    ['{}', ['lib 0', 'repo 0']],
    ['{"include": ["src"]}', ['lib 0']],
  ])('set off an outer tsconfig of %s only if it takes their files in', async ([text, expected]) => {
    expect(await nested({ 'tsconfig.json': text }).write({ 'lib/a.txt': '' }).stage().sees('run')).toEqual(expected);
  });

  test('depend on the folder with a tsconfig around them', async () => {
    const box = nested({ 'lib/test/tsconfig.json': '{}' });
    expect(await box.write({ 'lib/a.txt': '' }).stage().sees('run')).toEqual(['lib 0', 'test 0']);
  });
});
