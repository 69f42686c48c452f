// ruff and black judge the files that they would find themselves.
import { expect, test } from 'vitest';
import { toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide, standIn } from './helpers/toolchains.js';

const UGLY = 'a=1\n';
const SCRIPT = `#!/usr/bin/env python\n${UGLY}`;
const PAGE = `\`\`\`python\n${UGLY}\`\`\`\n`;
const SOURCES = { 'a.py': UGLY, 'dist/b.py': UGLY, 'src/é "c".py': UGLY, 'vendor/d.py': UGLY, 'page.md': PAGE };

for (const [id, config, command] of [
  ['ruff-format', '', 'ruff format -n .'],
  ['ruff-format', '[tool.ruff]\ninclude = ["src/*.py"]', 'ruff format -n .'],
  ['ruff-format', '[tool.ruff]\nextend-include = ["bin/*"]\nextend-exclude = ["vendor", "*.md"]', 'ruff format -n .'],
  ['black', '', 'black .'],
  ['black', "[tool.black]\ninclude = '(src/.*\\.py|/bin/\\w+)$'", 'black .'],
  ['black', "[tool.black]\nexclude = 'vendor'", 'black .'],
]) {
  const { program } = toolById(id);
  test.runIf(has(program))(`${id} rewrites what \`${command}\` does under ${JSON.stringify(config)}`, async () => {
    const box = provide(new Sandbox(), program).config([{ repo: 'tools', hooks: [{ id }] }]);
    box.write({ ...SOURCES, 'pyproject.toml': config, 'vendor/ruff.toml': '' }).write({ 'bin/run': SCRIPT }, 0o755);
    await box.commit().sh(command);
    const expected = box.git('diff');
    box.git('checkout', '.');
    await box.prek('run -a', 1);
    expect(box.git('diff')).toBe(expected);
  });
}

test('a ruff that does not look for Markdown is given none', async () => {
  const log = `case "$*" in *--show-files*) echo "Included path via \\\`include\\\`: \\"$(pwd -P)/a.py\\"" >&2;; esac`;
  const box = standIn(new Sandbox(), 'ruff', log).config([{ repo: 'tools', hooks: [{ id: 'ruff-format' }] }]);
  const calls = await box.write({ 'a.py': '', 'page.md': PAGE }).stage().sees('run');
  expect(calls.filter((call) => call.startsWith('ruff format'))).toEqual([
    'ruff format --force-exclude --no-cache a.py',
  ]);
});

test.runIf(has('ruff'))('`ruff-check` is ruff, which also judges `pyproject.toml`', async () => {
  const box = provide(new Sandbox(), 'ruff').config([{ repo: 'tools', hooks: [{ id: 'ruff-check' }] }]);
  box.write({ 'pyproject.toml': '[project]\nname = 1\n[tool.ruff.lint]\nselect = ["RUF200"]\n' }).stage();
  expect((await box.prek('run ruff-check', 1)).stdout).toContain('RUF200');
});
