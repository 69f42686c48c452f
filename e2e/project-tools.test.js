// The known tools that judge a whole project, with the real programs, in workspaces.
import { utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide, provideOnly, standIn } from './helpers/toolchains.js';

const json = JSON.stringify;
const [GOOD, BAD] = ['a: int = 10\n', 'a: int = ""\n'];

function hooked(box, hook) {
  return box.config([{ repo: 'tools', hooks: [hook] }]);
}

function project(hook, files) {
  const box = provide(new Sandbox(), toolById(hook.id).program);
  box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`;
  return hooked(box, hook).write(files).commit();
}

/** The names of the files in which the run finds faults, once for each report. It must fail if there are any. */
async function faults(box, command = 'run -a') {
  const { stdout, exitCode, all } = await box.start(command);
  const names = [...stdout.matchAll(/(\w+)\.(?:py|rs|go):\d+/g)].map(([, name]) => name).sort();
  expect(exitCode, all).toBe(names.length > 0 ? 1 : 0);
  return names;
}

const manifest = (name, more = '') => `[project]\nname = "${name}"\nversion = "1"\n${more}`;
const members = (settings = '') => ({
  'pyproject.toml': `[tool.uv.workspace]\nmembers = ["libs/*"]\n${settings}`,
  'libs/a/pyproject.toml': manifest('a'),
  'libs/b [1]/pyproject.toml': manifest('b'),
});

for (const [id, section, include, exclude] of [
  ['mypy', 'tool.mypy', 'files', '^libs/a/src/made/'],
  ['pyright', 'tool.pyright', 'include', 'libs/a/src/made'],
  ['ty', 'tool.ty.src', 'include', 'libs/a/src/made'],
]) {
  describe.runIf(has(id))(id, () => {
    const each = { id, each: 'pyproject.toml' };

    test('judges each file once, and none that git ignores', async () => {
      const box = project(each, {
        ...members(),
        '.gitignore': 'build\n*_pb2.py\n',
        ...{ 'top.py': BAD, 'libs/loose.py': BAD, 'libs/a/one.py': BAD, 'libs/b [1]/two.py': BAD },
        ...{ 'build/lib/top.py': BAD, 'libs/a/é+_pb2.py': BAD },
      });
      expect(await faults(box)).toEqual(['loose', 'one', 'top', 'two']);
    });

    test("a member obeys the root's config, or else its own", async () => {
      const box = project(each, {
        ...members(`[${section}]\n${include} = ["libs/a/src", "libs/c", "top.py"]\nexclude = ["${exclude}"]\n`),
        'libs/c/pyproject.toml': manifest('c', `[${section}]\n${include} = ["lib"]\n`),
        ...{ 'top.py': BAD, 'libs/a/src/one.py': BAD, 'libs/c/lib/three.py': BAD },
        ...{ 'libs/a/src/made/no.py': BAD, 'libs/a/no.py': BAD, 'libs/b [1]/no.py': BAD, 'libs/c/no.py': BAD },
      });
      expect(await faults(box)).toEqual(['one', 'three', 'top']);
    });

    test('a root with no Python of its own passes when the lock file changes', async () => {
      const box = project(each, { ...members(), 'libs/a/one.py': BAD, 'uv.lock': 'version = 1\n' });
      expect(await faults(box.write({ 'uv.lock': 'version = 1\n\n' }).stage(), 'run')).toEqual(['one']);
    });

    test("`args` may have a flag's value, or a target", async () => {
      const args = { mypy: ['--disable-error-code', 'misc'], pyright: ['--level', 'error', '--threads'] }[id];
      const hook = { id, args: args ?? ['--python-platform', 'linux'] };
      const box = project(hook, { '.gitignore': 'out\n', 'out/no.py': BAD, 'misc/one.py': BAD, 'b/two.py': BAD });
      expect(await faults(box)).toEqual(['one', 'two']);
      expect(await faults(hooked(box, { id, args: ['b'] }).stage())).toEqual(['two']);
    });

    test.runIf(has('python3'))('a change that breaks a dependant member fails, and each fault shows once', async () => {
      const lax = id === 'mypy' ? '[tool.mypy]\nignore_missing_imports = true\n' : '';
      const args = id === 'mypy' ? ['--python-executable', '.venv/bin/python'] : [];
      const box = project(
        { ...each, args },
        {
          ...members(lax),
          '.gitignore': '.venv\n',
          'libs/a/src/pay/__init__.py': 'from money import a as a\n',
          'libs/a/pyproject.toml': manifest('a', 'dependencies = ["c"]\n'),
          'libs/b [1]/pyproject.toml': manifest('b', 'dependencies = ["a"]\n'),
          'libs/b [1]/two.py': 'import os, pay\n\nb: int = pay.a\n',
          ...{ 'libs/c/pyproject.toml': manifest('c'), 'libs/c/money.py': GOOD },
        },
      );
      // As an editable install does.
      await box.sh(`python3 -m venv --without-pip .venv; top=$PWD; cd .venv/lib/*/site-packages
        printf '%s\\n' "$top/libs/a/src" "$top/libs/c" >members.pth`);
      expect(await faults(box)).toEqual([]);
      expect(await faults(box.write({ 'libs/c/money.py': 'a: str = ""\n' }).stage(), 'run')).toEqual(['two']);
      expect(await faults(box.write({ 'libs/c/money.py': BAD }).stage(), 'run')).toEqual(['money']);
    });

    // mypy takes the environment in which it is installed.
    if (id === 'mypy') return;
    test.runIf(has('python3'))("a member's imports come from the root's `.venv`", async () => {
      const box = project(each, {
        ...members(),
        '.gitignore': '.venv\n',
        'libs/a/pyproject.toml': manifest('a', `[${section}]\n`),
        'libs/a/one.py': 'from installed import a\nb: int = a\n',
      });
      await box.sh(
        'python3 -m venv --without-pip .venv; cd .venv/lib/*/site-packages; echo "a: int = 1" >installed.py',
      );
      expect(await faults(box)).toEqual([]);
    });
  });
}

describe.runIf(has('mypy'))('mypy', () => {
  test('checks twin modules, each with the files beside it', async () => {
    const box = project(
      { id: 'mypy' },
      {
        'src/shop/__init__.py': GOOD,
        ...{ 'conftest.py': '', 'tests/a/conftest.py': 'x = 1\n', 'tests/b/conftest.py': 'y = 1\n' },
        'tests/a/test_a.py': 'import shop\nfrom conftest import x\n',
        'tests/b/test_b.py': 'import shop\nfrom conftest import y\n',
      },
    );
    expect(await faults(box)).toEqual([]);
    box.write({ 'conftest.py': BAD, 'tests/a/conftest.py': `x = 1\n${BAD}`, 'tests/b/conftest.py': `y = 1\n${BAD}` });
    expect(await faults(box)).toEqual(['conftest', 'conftest', 'conftest']);
  });

  test('checks twin packages that its `files` name', async () => {
    const box = project(
      { id: 'mypy' },
      {
        'mypy.ini': '[mypy]\nfiles = $MYPY_CONFIG_FILE_DIR/*/tests\n',
        ...{ 'a/tests/__init__.py': '', 'a/tests/one.py': BAD, 'b/tests/__init__.py': '', 'b/tests/two.py': BAD },
      },
    );
    expect(await faults(box)).toEqual(['one', 'two']);
  });

  test("deals the root's `packages` out to the members", async () => {
    const box = project(
      { id: 'mypy', each: 'pyproject.toml' },
      {
        ...members('[tool.mypy]\npackages = ["pay", "own"]\nmypy_path = "libs/a"\n'),
        ...{ 'libs/a/pay/__init__.py': '', 'libs/a/pay/one.py': BAD, 'libs/a/no.py': BAD, 'libs/b [1]/no.py': BAD },
        ...{ 'own/__init__.py': '', 'own/top.py': BAD },
      },
    );
    expect(await faults(box)).toEqual(['one', 'top']);
  });

  test("sees another member's part of a namespace, but not its package of the same name", async () => {
    const box = project(
      { id: 'mypy', each: 'pyproject.toml' },
      {
        ...members('[tool.mypy]\n'),
        ...{ 'libs/a/app/__init__.py': '', 'libs/a/app/one.py': 'import app.other\n' },
        ...{ 'libs/b [1]/app/__init__.py': '', 'libs/b [1]/app/other.py': '' },
        ...{ 'libs/c/pyproject.toml': manifest('c'), 'libs/c/src/firm/pay.py': GOOD },
        'libs/a/firm/shop.py': 'from firm.pay import a\n',
      },
    );
    const { stdout } = await box.prek('run -a', 1);
    expect(stdout.match(/error: .*/g)).toEqual([expect.stringContaining('"app.other"')]);
  });

  test("a shared `files = src` means each member's", async () => {
    const files = { ...members('[tool.mypy]\nfiles = "src"\nstrict = true\n'), 'libs/a/no.py': BAD };
    const box = project({ id: 'mypy', each: 'pyproject.toml' }, { ...files, 'libs/a/src/one.py': 'def f(a): ...\n' });
    expect(await faults(box)).toEqual(['one']);
  });

  test('fails if its `files` name what is not there', async () => {
    const box = project({ id: 'mypy' }, { 'mypy.ini': '[mypy]\nfiles = gone.py\n', 'a.py': GOOD });
    expect((await box.prek('run -a', 1)).stdout).toContain('gone.py');
  });

  test('keeps its cache, but not for a file that changed within one second and kept its size', async () => {
    const box = project({ id: 'mypy', args: ['-v'], verbose: true }, { 'one.py': GOOD });
    const save = (content) => {
      utimesSync(box.write({ 'one.py': content }).path('one.py'), 1e9, 1e9);
      return box;
    };
    await save(GOOD).prek('run -a');
    expect((await box.prek('run -a --no-cache')).stdout).toContain('Metadata fresh for one');
    expect((await save(BAD).prek('run -a --no-cache', 1)).stdout).toContain('one.py:1:10: error');
  });
});

describe.runIf(has('uv', 'python3'))('uv-lock', () => {
  const workspace = async (hook) => {
    const files = { ...members(), 'examples/c/pyproject.toml': manifest('c'), 'libs/a/one.py': '' };
    const box = project({ id: 'uv-lock', ...hook }, files);
    expect((await box.sh('uv lock')).exitCode).toBe(0);
    return box.commit();
  };

  test.for([{}, { each: 'pyproject.toml' }, { args: ['--check', '--color', 'never'] }])('with %j', async (hook) => {
    const box = await workspace(hook);
    await box.prek('run -a');
    box.write({ 'libs/a/pyproject.toml': manifest('a', 'dependencies = []\n[dependency-groups]\ndev = []\n') }).stage();
    expect((await box.prek('run', 1)).stdout).toContain('run `uv lock`');
    expect(box.git('status', '--porcelain')).toBe('M  libs/a/pyproject.toml');
  });

  test('runs when the lock file is deleted, and not for a source', async () => {
    const box = await workspace();
    expect((await box.write({ 'libs/a/one.py': GOOD }).stage().prek('run')).stdout).toContain('Skipped');
    box.git('rm', '-q', 'uv.lock');
    await box.prek('run', 1);
    expect(box.exists('uv.lock')).toBe(false);
  });
});

describe.runIf(has('cargo'))('clippy', () => {
  const LINTED = 'pub fn f(a: &Vec<u8>) -> usize {\n    a.len()\n}\n';
  const crate = (folder, name) => ({
    [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n[lib]\npath = "${name}.rs"\ntest = false\nbench = false\n`,
    [`${folder}/${name}.rs`]: 'pub fn f(_: u8, _: u8) {}\n',
  });
  const workspace = (hook) => {
    const top = crate('rs', 'top');
    top['rs/Cargo.toml'] += '[workspace]\nmembers = ["a", "a/inner", "b"]\n';
    const crates = { ...top, ...crate('rs/a', 'a'), ...crate('rs/a/inner', 'inner'), ...crate('rs/b', 'b') };
    return project({ id: 'clippy', ...hook }, { '.gitignore': 'target\nCargo.lock\n', ...crates });
  };

  test.for([{}, { each: 'Cargo.toml' }])('with %j, lints each member of a workspace below once', async (hook) => {
    const box = workspace(hook);
    expect(await faults(box)).toEqual([]);
    for (const path of ['top', 'a/a', 'a/inner/inner']) {
      box.write({ [`rs/${path}.rs`]: LINTED }).stage();
      for (const command of ['run --check', 'run --check -a'])
        expect(await faults(box, command)).toEqual([path.split('/').at(-1)]);
      box.git('reset', '-q', '--hard');
    }
  });

  test("a member's own hook covers the members inside it", async () => {
    const box = workspace().config([]);
    box.config([{ repo: 'tools', hooks: [{ id: 'clippy' }] }], { folder: 'rs/a' });
    box.write({ 'rs/a/inner/inner.rs': LINTED, 'rs/b/b.rs': LINTED }).stage();
    expect(await faults(box, 'run --check')).toEqual(['inner']);
  });

  test('heeds a new clippy.toml', async () => {
    const box = workspace();
    await box.prek('run -a');
    box.write({ 'rs/b/clippy.toml': 'too-many-arguments-threshold = 1\n' }).stage();
    expect(await faults(box, 'run --check')).toEqual(['b']);
  });

  test.for(['mv ../old/b.rs rs/b/b.rs', 'cp -p ../old/b.rs rs/b/b.rs', 'mv rs/b ../gone; mv ../old rs/b'])(
    'sees the older source after `%s`',
    async (replace) => {
      const box = workspace().write({ '../old/Cargo.toml': crate('b', 'b')['b/Cargo.toml'], '../old/b.rs': LINTED });
      await box.prek('run -a');
      await box.sh(replace);
      expect(await faults(box, 'run -a --check')).toEqual(['b']);
    },
  );

  test('lints only the crate that was edited again', async () => {
    const box = workspace({ args: ['--message-format=json'], verbose: true });
    await box.prek('run -a --check');
    const { stdout } = await box.write({ 'rs/b/b.rs': 'pub fn g() {}\n' }).prek('run -a --check');
    expect(stdout.match(/"fresh":\w+/g).sort()).toEqual(['"fresh":false', ...Array(3).fill('"fresh":true')]);
  });

  test.for([[['--', '-W', 'warnings']], [['-p', 'a']]])('%j lets a warning in another member pass', async ([args]) => {
    await workspace({ args }).write({ 'rs/b/b.rs': LINTED }).stage().prek('run --check');
  });
});

describe.runIf(has('cargo'))('cargo-check', () => {
  const RENAMED = 'pub fn g() {}\n';
  const crate = (name, more = '') => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`;
  const workspace = (hook) =>
    project(
      { id: 'cargo-check', ...hook },
      {
        '../old.rs': RENAMED,
        '.gitignore': 'target\nCargo.lock\n',
        'rs/Cargo.toml': '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
        'rs/a/Cargo.toml': crate('a'),
        'rs/a/src/lib.rs': 'pub fn f() {}\n',
        'rs/b/Cargo.toml': crate('b', '[dependencies]\na = { path = "../a" }\n'),
        'rs/b/src/main.rs': 'fn main() {\n    a::f()\n}\n',
      },
    );
  const BROKEN = /E0425.*b\/src\/main\.rs/s;

  test.for([{}, { each: 'Cargo.toml' }])('with %j, passes a warning and fails a broken dependant', async (hook) => {
    const box = workspace(hook);
    // This one writes the lock file, which is an input.
    await box.prek('run -a');
    await box.write({ 'rs/a/src/lib.rs': 'pub fn f() {}\nfn unused() {}\n' }).stage().prek('run');
    expect((await box.prek('run')).stdout).toContain('(cached)');
    expect((await box.write({ 'rs/a/src/lib.rs': RENAMED }).stage().prek('run', 1)).stdout).toMatch(BROKEN);
  });

  test.for([[[]], [['-r']], [['--profile', 'test']], [['--manifest-path', 'rs/Cargo.toml']]])(
    'with %j, sees an older source that is moved into place',
    async ([args]) => {
      const box = workspace({ args });
      await box.prek('run -a');
      await box.sh('mv ../old.rs rs/a/src/lib.rs');
      expect((await box.prek('run -a', 1)).stdout).toMatch(BROKEN);
    },
  );

  test('checks only the crate that was edited again', async () => {
    const box = workspace({ args: ['--message-format=json'], verbose: true });
    await box.prek('run -a');
    const { stdout } = await box.write({ 'rs/b/src/main.rs': 'fn main() {}\n' }).prek('run -a');
    expect(stdout.match(/"fresh":\w+/g)).toEqual(['"fresh":true', '"fresh":false']);
  });
});

for (const id of ['go-vet', 'golangci-lint']) {
  describe.runIf(has('go', toolById(id).program))(id, () => {
    const source = (verb) => `package a\n\nimport "fmt"\n\nfunc F() { fmt.Printf("%${verb}", "a") }\n`;
    const module = (name) => `module example.com/${name}\n\ngo 1.19\n`;

    test('checks every package, under the variables and tags that it is given', async () => {
      const box = project(
        { id },
        {
          ...{ 'go.mod': module('a'), 'a.go': source('s'), 'e2e/doc.go': 'package a\n' },
          'e2e/tagged.go': `//go:build e2e\n\n${source('d')}`,
        },
      );
      await box.prek('run -a');
      expect((await box.prek('run -a')).stdout).toContain('(cached)');
      await box.prek('run -a', 1, { env: { GOFLAGS: '-tags=e2e' } });
      const tags = [id === 'go-vet' ? '-tags' : '--build-tags', 'e2e'];
      hooked(box, { id, args: tags }).write({ 'a.go': source('d') });
      expect(await faults(box.stage())).toEqual(['a', 'tagged']);
      expect(await faults(hooked(box, { id, args: [...tags, './e2e/...'] }).stage())).toEqual(['tagged']);
    });

    test.for([{}, { each: 'go.mod' }])('with %j, checks each module of a go.work once', async (hook) => {
      const box = project(
        { id, ...hook },
        {
          'go.work': 'go 1.19\n\nuse (\n\t./a\n\t./b\n\t./empty\n)\n',
          ...{ 'a/go.mod': module('a'), 'b/go.mod': module('b'), 'empty/go.mod': module('empty') },
          ...{ 'a/one.go': source('d'), 'b/two.go': source('d') },
        },
      );
      box.write({ 'empty/go.mod': `${module('empty')}\n` }).stage();
      if (hook.each) expect(await faults(box, 'run empty/')).toEqual([]);
      expect(await faults(box)).toEqual(['one', 'two']);
    });
  });
}

test.runIf(has('go', 'golangci-lint')).for([[[]], [['--fix']]])(
  "golangci-lint with %j fixes by the root's config, but never with --check",
  async ([args]) => {
    const box = project(
      { id: 'golangci-lint', each: 'go.mod', args },
      {
        '.golangci.yml': 'version: "2"\nlinters: {default: none, enable: [misspell]}\nissues: {fix: true}\n',
        'a/go.mod': 'module a\n\ngo 1.19\n',
        'a/one.go': '// Package a is about a langauge.\npackage a\n',
      },
    );
    expect(await faults(box, 'run -a --check')).toEqual(['one']);
    expect(box.git('status', '--porcelain')).toBe('');
    await box.prek('run -a', 1);
    expect(box.read('a/one.go')).toContain('language');
  },
);

test.runIf(has('knip'))("knip finds a member's export unused once another member stops using it", async () => {
  const box = project(
    { id: 'knip', each: 'package.json' },
    {
      'package.json': json({ workspaces: ['p/*'] }),
      'knip.json': json({ includeEntryExports: true }),
      'p/lib/package.json': json({ name: 'lib' }),
      'p/lib/index.js': 'export const one = 1;\nexport const two = 2;\n',
      'p/app/package.json': json({ name: 'app' }),
      'p/app/index.js': "import { one, two } from '../lib/index.js';\nconsole.log(one, two);\n",
    },
  );
  await box.prek('run -a');
  box.write({ 'p/app/index.js': "import { one } from '../lib/index.js';\nconsole.log(one);\n" }).stage();
  expect((await box.prek('run', 1)).stdout).toMatch(/two.*p\/lib\/index\.js/);
});

test.runIf(has('knip')).for(['--fix', '-f'])('knip with `%s` fixes, but never with --check', async (flag) => {
  const source = 'export const one = 1;\nexport const two = 2;\n';
  const files = { 'package.json': '{}', 'index.js': "import { one } from './a.js';\none;\n", 'a.js': source };
  const box = project({ id: 'knip', args: [flag] }, files);
  expect((await box.prek('run -a --check', 1)).stdout).toContain('two');
  expect(box.read('a.js')).toBe(source);
  await box.prek('run -a', 1);
  expect(box.read('a.js')).not.toContain('export const two');
});

test("svelte-check has SvelteKit generate an app's types first, and is cached even so", async () => {
  const box = hooked(standIn(new Sandbox(), 'svelte-check'), { id: 'svelte-check' });
  standIn(box, 'svelte-kit', 'mkdir -p .svelte-kit; echo >.svelte-kit/ambient.d.ts');
  box.write({ '.gitignore': '.svelte-kit\n', 'package.json': json({ devDependencies: { '@sveltejs/kit': '*' } }) });
  await box.stage().prek('run');
  expect(box.takeLog()).toEqual(['svelte-kit sync', 'svelte-check --output=machine-verbose']);
  expect(await box.sees('run')).toEqual([]);
});

test.for([
  ['uv-lock', 'uv.toml', "Install `uv` with your system's"],
  ['go-vet', 'a.go', 'the Go of `go.mod`'],
])('a missing %s says how to get it', async ([id, file, hint]) => {
  const box = hooked(provideOnly(new Sandbox()), { id }).write({ [file]: '' });
  expect((await box.stage().prek('run', 2)).stderr).toContain(hint);
});
