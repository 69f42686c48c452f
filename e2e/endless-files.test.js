import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CONFIG, once, PREK, Sandbox, spy } from './helpers/sandbox.js';

/** With a limit on memory, so that a fault here fails the test and not the machine. */
async function capped(box, args, exitCode) {
  const result = await box.sh(`ulimit -d 1500000; exec "${process.execPath}" "${PREK}" ${args}`);
  expect(result.exitCode, result.all).toBe(exitCode);
  expect(result.all).not.toContain('bug in prek-ts');
  return result;
}

describe.each(['/dev/zero', 'a named pipe'])('a file that leads to %s', (kind) => {
  async function linking(box, ...names) {
    const target = kind.startsWith('/') ? kind : box.path('../pipe');
    await box.sh('mkfifo $OUT/pipe');
    for (const name of names) symlinkSync(target, box.path(name));
    return box.commit();
  }

  test.each([CONFIG, 'prek.local.toml', 'sub/prek.toml'])('is refused as %s', async (name) => {
    const box = new Sandbox().forcingShortcuts().config([once('inner', 'true')], { folder: 'sub/inner' });
    if (name !== CONFIG) box.config([once('a', 'true')]);
    const { stderr } = await capped(await linking(box, name), 'run -a', 2);
    expect(stderr).toContain(`cannot read \`${name}\`: it is not a regular file`);
  });

  test('is refused as a base, at the line that names it', async () => {
    const box = await linking(new Sandbox().config([once('a', 'true')], { extends: 'base.yaml' }), 'base.yaml');
    const { stderr } = await capped(box, 'run -a', 2);
    expect(stderr).toContain(`cannot extend \`base.yaml\`: it is not a regular file\n --> ${CONFIG}:2:`);
  });

  test("is refused as a hook repository's manifest", async () => {
    const upstream = await linking(new Sandbox(), '.pre-commit-hooks.yaml');
    const entry = { repo: upstream.root, rev: upstream.git('rev-parse', 'HEAD'), hooks: [{ id: 'a' }] };
    const { stderr } = await capped(new Sandbox().config([entry]).commit(), 'run -a', 2);
    expect(stderr).toContain('.pre-commit-hooks.yaml');
  });

  test("is a warning as a package's manifest", async () => {
    const names = ['package.json', 'pnpm-workspace.yaml', 'pyproject.toml', 'Cargo.toml', 'go.mod'];
    const box = await linking(new Sandbox().config([once('a', 'true', { scope: 'project' })]), ...names);
    const { stderr } = await capped(box, 'graph', 0);
    expect(stderr).toContain('cannot tell the dependencies in `package.json`: it is not a readable file');
  });

  test.each(['.gitignore', '.prekignore'])('hides no project as %s', async (name) => {
    const box = new Sandbox()
      .commit()
      .config([])
      .config([spy('inner')], { folder: 'sub' });
    await capped(await linking(box.write({ 'sub/a.txt': '' }), name), 'run --last-commit', 0);
    expect(box.takeLog()).toEqual(['sub:inner a.txt']);
  });

  test('fails the hook whose program it is', async () => {
    const box = new Sandbox().config([once('a', '', { entry: './program' })]);
    expect((await capped(await linking(box, 'program'), 'run -a', 1)).stdout).toContain('is not executable');
  });

  test('is not imported by `prek init`', async () => {
    const box = new Sandbox().write({ '.husky/pre-push': 'npm test\n' });
    await linking(box, 'package.json', '.lintstagedrc', 'lint-staged.config.js', 'lefthook.yml', '.husky/pre-commit');
    await capped(box, 'init --no-install', 0);
    expect(box.read('prek.toml')).toContain('npm test');
  });
});

test('a config on the command line may be a pipe, within the limit', async () => {
  const box = new Sandbox()
    .forcingShortcuts()
    .config([spy('a')])
    .write({ 'a.txt': '' })
    .commit();
  const piping = (source, args) => box.sh(`${source} | "${process.execPath}" "${PREK}" ${args}`);
  expect((await piping(`cat ${CONFIG}`, 'validate-config /dev/stdin')).stderr).toContain('valid');
  expect((await piping(`cat ${CONFIG}`, 'run -a --config /dev/stdin')).exitCode).toBe(0);
  expect(box.takeLog()).toEqual([':a a.txt']);
  expect((await piping('yes', 'run -a --config /dev/stdin')).stderr).toContain('larger than the limit of 2 MiB');
});

test('a link to /dev/null is an empty file', async () => {
  const box = new Sandbox()
    .config([spy('a')])
    .write({ 'a.txt': '' })
    .commit();
  symlinkSync('/dev/null', box.path('prek.local.toml'));
  expect(await box.sees('run -a')).toEqual([':a a.txt']);
});
