import { describe, expect, test } from 'vitest';
import { plugin, withPlugins } from './helpers/autohooks.js';
import { once, Sandbox } from './helpers/sandbox.js';
import { has, provide, provideOnly } from './helpers/toolchains.js';

// The autohooks package is on no registry that the tests use, so this has the part of its interface that we touch.
const STAND_IN = {
  '../site/autohooks/api/git.py': `import subprocess
from pathlib import Path
def exec_git(*args):
    return subprocess.check_output(['git', *args], text=True)
class StatusEntry:
    def __init__(self, line, root_path):
        self.path, self.root_path = Path(line[3:]), root_path
def get_status(files=None):
    root = Path(exec_git('rev-parse', '--show-toplevel').strip())
    return [StatusEntry(line, root) for line in exec_git('status', '--porcelain', '--', *(files or [])).splitlines()]
`,
};

describe.runIf(has('python3'))('plugins', () => {
  test('run in their order on a commit, stop at the first failure, and are reached by selectors', async () => {
    const failing = plugin('second', 'print("no good")\nreturn 3');
    const box = withPlugins(new Sandbox(), {
      zeta: plugin('first', 'pass', ''),
      beta: failing,
      alpha: plugin('third'),
    });
    await box.stage().prek('autohooks activate');
    const { exitCode, all } = await box.sh('git commit -m x');
    expect([exitCode, box.takeLog()]).toEqual([1, ['first', 'second']]);
    expect(all).toMatch(/exit code: 3[\s\S]*no good/);

    expect((await box.prek('list')).stdout).toBe('.:zeta\n.:beta\n.:alpha');
    expect(await box.sees('run alpha')).toEqual(['third']);
    expect(await box.sees('run', { env: { SKIP: 'beta' } })).toEqual(['first', 'third']);
    expect(box.git('status', '--porcelain', '--ignored')).not.toMatch(/^(\?\?|!!)/m);
  });

  test('get the whole pyproject', async () => {
    const body = `own = config.get('tool', 'autohooks', 'plugins', 'p')
log([own.get_value('n'), own.get_value('absent', 'default'), own.has_key('n'), own.is_empty()])
log([config.get('project').get_value('name'), config.get('no', 'such').is_empty()])`;
    const more = '[tool.autohooks.plugins.p]\nn = 2\n[project]\nname = "é"\n';
    const box = withPlugins(new Sandbox(), { p: plugin('p', body, 'config') }, { more }).stage();
    expect(await box.sees('run')).toEqual(["['é', True]", "[2, 'default', True, False]", 'p']);
  });

  test.for([
    ['return 256', /exit code: 1/],
    ['return -1', /exit code: 1/],
    ['raise ValueError("broke")', /ValueError: broke \(.*p\.py, line 6\)/],
    ['raise SystemExit("gave up")', /gave up/],
    ['open("a.txt", "w").write("fixed")', /files were modified/],
  ])('one that does `%s` fails', async ([body, output]) => {
    const box = withPlugins(new Sandbox(), { p: plugin('p', body) }).write({ 'a.txt': 'a' });
    const { stdout } = await box.stage().prek('run', 1);
    expect(stdout).toMatch(output);
    expect(stdout).not.toContain('Traceback');
  });

  test('one that cannot be loaded fails, and says how to mend that', async () => {
    const box = new Sandbox().write({ 'pyproject.toml': '[tool.autohooks]\npre-commit = ["no.such", "json"]\n' });
    const { stdout } = await box.stage().prek('run --no-fail-fast', 1);
    expect(stdout).toContain('prek autohooks plugins remove no.such');
    expect(stdout).toContain('`json`: it has no `precommit` function');
  });

  test('of different projects never overlap, and each runs in its own folder', async () => {
    const body = 'time.sleep(0.2)\nlog("end " + os.path.basename(os.getcwd()))';
    const box = new Sandbox();
    for (const folder of ['a', 'b', 'c']) withPlugins(box, { p: plugin('start', body) }, { folder });
    await box.config([]).stage().prek('run');
    const log = box.takeLog();
    expect(log.map((line) => line.split(' ')[0]).join()).toBe('start,end,start,end,start,end');
    expect(log.filter((line) => line !== 'start').sort()).toEqual(['end a', 'end b', 'end c']);
  });

  test('a fix that a plugin stages is committed, and unstaged work stays out and whole', async () => {
    const body =
      'text = open("a.txt").read()\nopen("a.txt", "w").write(text.replace("bad", "good"))\nsubprocess.run(["git", "add", "a.txt"])';
    const box = withPlugins(new Sandbox(), { p: plugin('p', body) }).commit();
    await box.prek('install');
    box.write({ 'a.txt': 'bad\n\n\n\n' }).stage().write({ 'a.txt': 'bad\n\n\n\nmine\n' });
    expect((await box.sh('git commit -m x')).exitCode).toBe(0);
    expect([box.git('show', 'HEAD:a.txt').trim(), box.read('a.txt')]).toEqual(['good', 'good\n\n\n\nmine\n']);
  });

  test("those that ask autohooks for the staged files get their project's, or the run's", async () => {
    const body =
      'for entry in get_status():\n    if entry.path.suffix == ".txt": log(entry.path)\nsubprocess.run(["git", "add", "-u"])';
    const box = new Sandbox().config([]).write({ ...STAND_IN, 'api/old.txt': '', 'top.txt': '' });
    withPlugins(box, { p: `from autohooks.api.git import get_status\n${plugin('p', body)}` }, { folder: 'api' });
    box.env.PYTHONPATH = box.path('../site');
    box.commit().write({ 'api/new.txt': '', 'top.txt': 'changed' }).stage();
    expect(await box.sees('run')).toEqual(['new.txt', 'p']);
    expect(await box.write({ 'api/old.txt': 'mine' }).sees('run --all-files')).toEqual(['new.txt', 'old.txt', 'p']);
    expect(box.git('diff', '--name-only')).toBe('api/old.txt');
  });

  test('only an unstaged change to the settings themselves stops a run', async () => {
    const box = withPlugins(new Sandbox(), { p: plugin('p') }).commit();
    expect(await withPlugins(box, { p: plugin('p') }, { more: '[project]\nname = "x"\n' }).sees('run')).toEqual(['p']);
    expect((await withPlugins(box, { q: plugin('q') }).prek('run', 2)).stderr).toContain(
      'not staged: `pyproject.toml`',
    );
  });

  test('a config beside the pyproject.toml wins, and one without the table is no project', async () => {
    const box = withPlugins(new Sandbox(), { p: plugin('p') }).config([once('own', 'true')]);
    box.write({ 'lib/pyproject.toml': '[project]\ndependencies = ["autohooks"]\n' });
    expect((await box.prek('list')).stdout).toBe('.:own');
  });
});

describe('modes', () => {
  const tellsPython = { p: plugin('p', 'import sys\nlog(sys.prefix)') };
  const MODES = [
    ['poetry', 'Poetry_Multiline', '[tool.poetry]\nname = "x"\nversion = "1"\ndescription = ""\nauthors = []\n'],
    ['pipenv', 'PIPENV', ''],
    ['uv', 'uv', '[project]\nname = "x"\nversion = "1"\nrequires-python = ">=3"\n'],
  ];
  for (const [launcher, mode, more] of MODES) {
    test.runIf(has(launcher, 'python3'))(`\`${mode}\` runs plugins in the environment of ${launcher}`, async () => {
      const box = withPlugins(provide(new Sandbox(), launcher), tellsPython, { mode, more });
      box.write({ Pipfile: '[packages]\n', '.gitignore': '.venv\nuv.lock\n' });
      expect((await box.sh('python3 -m venv --without-pip .venv')).exitCode).toBe(0);
      expect(await box.stage().sees('run')).toEqual([box.path('.venv'), 'p']);
      await box.prek('install');
      await box.prek('doctor');
    });
  }

  test('a launcher that is missing fails the run', async () => {
    const box = withPlugins(provideOnly(new Sandbox()), tellsPython, { mode: 'poetry' });
    expect((await box.stage().prek('run', 1)).stdout).toContain('`poetry` not found');
  });

  test.runIf(has('python3'))('an unknown one is warned of', async () => {
    const box = withPlugins(new Sandbox(), tellsPython, { mode: 'peotry' });
    expect((await box.stage().prek('run')).stderr).toMatch(/pyproject.toml:2:8[\s\S]*Did you mean `poetry`/);
  });
});

describe.runIf(has('python3'))('the commands', () => {
  test("`activate` adds the settings once, and replaces autohooks' own shim", async () => {
    const box = new Sandbox().write({ 'pyproject.toml': '[project] # mine\nname = "x"\n' });
    box.write({ '.git/hooks/pre-commit': '#!/usr/bin/env python3\ntry:\n    from autohooks.precommit import run\n' });
    await box.prek('autohooks activate --mode POETRY');
    await box.prek('autohooks activate');
    expect(box.read('pyproject.toml')).toBe(
      '[project] # mine\nname = "x"\n\n[tool.autohooks]\nmode = "poetry"\npre-commit = []\n',
    );
    expect(box.read('.git/hooks/pre-commit')).toContain('prek-ts shim');
    expect(box.exists('.git/hooks/pre-commit.legacy')).toBe(false);
    await box.prek('autohooks activate --mode conda', 2);
  });

  test('`plugins` keeps the order, the layout and the comments', async () => {
    const settings = (lines) => `[tool.autohooks]\npre-commit = [\n${lines}]\n`;
    const box = new Sandbox().write({ 'pyproject.toml': settings("  'z', # first\n  'm',\n") });
    await box.prek('autohooks plugins add b z a');
    await box.prek('autohooks plugins remove m absent');
    expect(box.read('pyproject.toml')).toBe(settings("  'z', # first\n  'b',\n  'a',\n"));
    const { stdout, stderr } = await box.prek('autohooks plugins list');
    expect(stdout).toBe('z\nb\na');
    expect(stderr).toContain('cannot load the plugin `z`');
  });

  test('a broken pyproject.toml is named, and left as it is', async () => {
    const text = '[tool.autohooks]\npre-commit = "ruff"\n';
    const box = new Sandbox().write({ 'pyproject.toml': text });
    expect((await box.prek('autohooks plugins add a', 2)).stderr).toContain('pyproject.toml:2:14');
    expect(box.read('pyproject.toml')).toBe(text);
  });
});
