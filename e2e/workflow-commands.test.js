import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtin, once, Sandbox } from './helpers/sandbox.js';

const NAME = 'z\n \t::error::forged\r::add-mask::forged ##[error]forged';
const FORGED = /^\s*::(error|add-mask)::forged|##\[error\]forged/m;
const env = { GITHUB_ACTIONS: 'true' };

/** The name is that of a missing file, of one that is fixed, of a project and of a hook. */
function withNames() {
  const box = new Sandbox().config([builtin('trailing-whitespace')]);
  box.config([once(NAME, 'exit 1')], { folder: `${NAME}.project`, [NAME]: 1 }).commit();
  box.write({ [`${NAME}.txt`]: '::error::forged\n \n', [`${NAME}.gone`]: '' }).stage();
  rmSync(box.path(`${NAME}.gone`));
  return box;
}

test.each(['text', 'json', 'junit', 'github', 'sarif'])('no name makes a workflow command in %s', async (format) => {
  const args = `run --no-stash -vv --show-diff-on-failure --output-format ${format}`;
  const { stdout, stderr } = await withNames().prek(args, 1, { env });
  for (const text of [stdout, stderr]) {
    expect(text).toContain('forged');
    expect(text).not.toMatch(FORGED);
  }
  if (format === 'json') expect(JSON.parse(stdout).hooks[0].id).toBe(NAME);
});

test('nor in the other commands, or under `--output-format github` alone', async () => {
  const box = withNames();
  for (const args of ['list', 'list -v', 'graph', 'doctor', 'matrix -a', ['run', NAME.toUpperCase()]])
    expect((await box.start(args, { env })).all).not.toMatch(FORGED);
  expect(JSON.stringify(JSON.parse((await box.prek('matrix -a', 0, { env })).stdout))).toContain('##[error]');
  expect((await box.prek('run --no-stash --output-format github', 1)).all).not.toMatch(FORGED);
  expect((await box.prek('list')).all).toMatch(FORGED);
});

test("in text, a linter's own annotations still reach GitHub", async () => {
  const box = new Sandbox().config([once('lint', 'echo "::error file=a::meant"; exit 1')]).commit();
  expect((await box.prek('run -a', 1, { env })).stdout).toMatch(/^ *::error file=a::meant$/m);
});
