import { chmodSync, linkSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seeded, times } from '../test/helpers/random.js';
import { builtin, once, Sandbox, shell, spy } from './helpers/sandbox.js';

const HOOKS_URL = 'https://github.com/pre-commit/pre-commit-hooks';
const outputOf = async (box, args = 'run', options = {}) => (await box.prek(args, 1, options)).stdout;

describe('chains', () => {
  test('a large run on the pool ends as the hooks would one by one', async () => {
    const ids = [
      'check-json',
      'fix-byte-order-marker',
      'trailing-whitespace',
      'mixed-line-ending',
      'end-of-file-fixer',
      'check-yaml',
    ];
    const random = seeded('chain');
    const pieces = ['1', ' ', '\n', '\r\n', '\ufeff', '[', ': '];
    const files = Object.fromEntries(
      times(3200, (i) => [`d/${i}.${random.pick(['txt', 'json', 'yaml'])}`, random.text(pieces, 6)]),
    );
    const [together, apart] = times(2, () =>
      new Sandbox()
        .config(ids.map((id) => builtin(id)))
        .write(files)
        .commit(),
    );

    const { stdout } = await together.prek('run -a -v', 1);
    const reports = [];
    for (const id of ids) reports.push(await outputOf(apart, `run -a -v ${id}`, { env: { PREK_NO_CONCURRENCY: '1' } }));
    const lines = (text) =>
      text
        .replace(/- duration.*\n/g, '')
        .split('\n')
        .sort();
    expect(lines(stdout)).toEqual(lines(reports.join('\n')));
    expect(together.git('diff')).toBe(apart.git('diff'));
  });

  test('fail_fast keeps a later fixer from writing', async () => {
    const box = new Sandbox().config([builtin('check-json'), builtin('check-yaml'), builtin('end-of-file-fixer')], {
      fail_fast: true,
    });
    expect(await outputOf(box.write({ 'a.json': '{' }).stage())).not.toMatch(/check yaml|fix end/);
    expect(box.read('a.json')).toBe('{');
  });

  test('two fixers of one priority both take effect', async () => {
    const box = new Sandbox().config([
      builtin('trailing-whitespace', { priority: 0 }),
      builtin('end-of-file-fixer', { priority: 0 }),
    ]);
    await outputOf(box.write({ a: 'a \n \n' }).stage());
    expect(box.read('a')).toBe('a\n');
  });

  test("a parent checks again what changed since its child's pass", async () => {
    const box = new Sandbox().config([builtin('check-json')]).write({ 'a/x.json': '1' });
    box.config([builtin('check-json'), once('break', 'echo { >x.json; git add x.json')], { folder: 'a' }).commit();
    expect(await outputOf(box, 'run -a')).toContain('a/x.json: Failed to json decode');
  });

  test('around a slow pattern, each file is fixed and reported once', async () => {
    const box = new Sandbox().config([
      builtin('trailing-whitespace'),
      builtin('deny-pattern', { args: ['^(a+)+$'], files: 'txt$' }),
    ]);
    const { all } = await box
      .write({ '1.txt': 'a \n', '2.txt': `${'a'.repeat(27)}b \n`, '3.txt': 'a \n' })
      .commit()
      .prek('run -a', 1);
    expect(all.match(/(Fixing )?\d\.txt.*/g)).toEqual([
      ...['Fixing 1.txt', 'Fixing 2.txt', 'Fixing 3.txt'],
      ...['1.txt:1:a', '3.txt:1:a'],
    ]);
    expect(box.read('2.txt')).toMatch(/b\n$/);
  });

  test('a runaway pattern can be interrupted', async () => {
    const box = new Sandbox().config([
      once('ready', 'touch $OUT/ready'),
      builtin('deny-pattern', { args: ['^(a+)+$'] }),
    ]);
    const running = box
      .write({ a: `${'a'.repeat(60)}b` })
      .commit()
      .start('run -a -vv');
    await new Promise((resolve) =>
      running.stderr.on('data', (chunk) => Buffer.from(chunk).includes('starting a pool') && resolve()),
    );
    running.kill('SIGTERM');
    expect((await running).exitCode).toBe(143);
  });
});

describe('writing', () => {
  test('keeps modes and hard links, and leaves clean and UTF-16 files alone', async () => {
    const wide = Buffer.from('\ufeffa \r\n', 'utf16le');
    const box = new Sandbox().config(
      ['trailing-whitespace', 'end-of-file-fixer', 'mixed-line-ending'].map((id) => builtin(id)),
    );
    box.write({ 'a.sh': 'a \n', linked: 'b \n', clean: 'c\n', 'marked.txt': wide, 'unmarked.txt': wide.subarray(2) });
    chmodSync(box.path('a.sh'), 0o750);
    linkSync(box.path('linked'), box.path('../twin'));
    const before = { names: readdirSync(box.root), clean: statSync(box.path('clean')).mtimeMs };
    await outputOf(box.stage());
    expect([box.read('a.sh'), statSync(box.path('a.sh')).mode & 0o777, box.read('../twin')]).toEqual([
      'a\n',
      0o750,
      'b\n',
    ]);
    expect([box.read('marked.txt', null), box.read('unmarked.txt', null)]).toEqual([wide, wide.subarray(2)]);
    expect({ names: readdirSync(box.root), clean: statSync(box.path('clean')).mtimeMs }).toEqual(before);
  });

  test('streams a large file through several fixers, and a parser refuses it', async () => {
    const ids = ['fix-byte-order-marker', 'trailing-whitespace', 'end-of-file-fixer', 'check-json'];
    const line = 'x'.repeat(35 * 2 ** 20);
    const box = new Sandbox().config(ids.map((id) => builtin(id))).write({ 'a.json': `\ufeff${line} \n${line} ` });
    expect(await outputOf(box, 'run --files a.json')).toContain("a.json: larger than this hook's limit of 64 MiB");
    expect(box.read('a.json') === `${line}\n${line}\n`).toBe(true);
    expect(readdirSync(box.root).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test('a vanished file fails alone', async () => {
    const box = new Sandbox()
      .config([once('rm', 'rm a; rm b; mkfifo b'), builtin('end-of-file-fixer')])
      .write({ a: '', b: '', c: 'c' })
      .commit();
    expect(await outputOf(box, 'run -a')).toMatch(
      /a: cannot be read: it no longer exists\n {2}b: cannot be read: .*\n {2}Fixing c/,
    );
  });
});

describe('hooks that ask git', () => {
  test('check-added-large-files spares old, renamed and LFS files', async () => {
    const big = (letter) => `${letter}\n`.repeat(1500);
    const box = new Sandbox()
      .config([builtin('check-added-large-files', { args: ['--maxkb=2'] })], { folder: 'p' })
      .config([]);
    box
      .write({ 'p/old': big('o'), 'p/moved': big('m'), '.gitattributes': '*.bin filter=lfs\n' })
      .commit()
      .git('mv', 'p/moved', 'p/renamed');
    const output = await outputOf(box.write({ 'p/new': big('n'), 'p/a.bin': big('b') }).stage(), 'run -a');
    expect(output.match(/\S+ \(\d+ KB\).*/g)).toEqual(['new (3 KB) exceeds 2 KB']);
  });

  test('check-case-conflict looks at folders, and only at what the change involves', async () => {
    const box = new Sandbox()
      .config([builtin('check-case-conflict')])
      .write({ 'Docs/a': '', x: '', X: '' })
      .commit();
    expect((await outputOf(box.write({ 'docs/b': '' }).stage())).match(/(?<=found: ).*/g)).toEqual(['Docs', 'docs']);
  });

  test('shebangs and executable bits', async () => {
    const box = new Sandbox().config([
      builtin('check-executables-have-shebangs'),
      builtin('check-shebang-scripts-are-executable'),
    ]);
    box.write({ bare: 'x\n', good: '#!/bin/sh\n' }, 0o755).write({ 'a b': '#!/bin/sh\n' }).stage();
    expect((await outputOf(box)).match(/run: chmod.*/g)).toEqual(['run: chmod -x bare', "run: chmod +x 'a b'"]);
    box.git('config', 'core.fileMode', 'false');
    box.git('update-index', '--chmod=-x', 'bare');
    await box.prek('run check-executables-have-shebangs');
  });

  test('a script that `args` names as ./tool is found in the index', async () => {
    const box = new Sandbox().config([
      builtin('check-shebang-scripts-are-executable', { args: ['./tool'], files: 'yaml$' }),
    ]);
    expect(await outputOf(box.write({ tool: '#!/bin/sh\n' }).stage())).toContain('chmod +x ./tool');
  });

  test('broken and destroyed symlinks', async () => {
    const box = new Sandbox().config([builtin('check-symlinks'), builtin('destroyed-symlinks')]);
    for (const name of ['broken', 'flattened', 'replaced']) symlinkSync('nowhere', box.path(name));
    await box.commit().sh('rm flattened replaced; echo nowhere >flattened; echo other >replaced; git add -A');
    expect(await outputOf(box, 'run -a')).toMatch(
      /broken: Broken symlink[\s\S]*Destroyed symlinks:\n {2}- flattened\n {2}Unstage/,
    );
  });

  test('submodules', async () => {
    const box = new Sandbox().config([builtin('forbid-new-submodules'), builtin('forbid-submodules')]).commit();
    box.git('submodule', 'add', '-q', new Sandbox().commit().root, 'lib');
    expect(await outputOf(box)).toContain('lib: new submodule introduced');
    expect(await outputOf(box.commit(), 'run -a')).toMatch(
      /forbid new submodules\.+Passed\nforbid submodules\.+Failed/,
    );
    expect(await outputOf(box, 'run --last-commit forbid-new-submodules')).toContain('lib: new');
  });

  test('check-merge-conflict waits for a merge', async () => {
    const box = new Sandbox()
      .config([builtin('check-merge-conflict')])
      .write({ a: '0\n' })
      .commit();
    await box.sh(
      'git checkout -qb side; echo 1 >a; git commit -qam 1; git checkout -q main; echo 2 >a; git commit -qam 2; git merge side || git add a',
    );
    expect(await outputOf(box)).toContain('a:1: Merge conflict string');
    await box.commit().prek('run -a');
  });

  test('no-commit-to-branch', async () => {
    const box = new Sandbox().config([builtin('no-commit-to-branch', { args: ['-p', 'release/'] })]).commit();
    expect(await outputOf(box)).toContain("branch 'main'");
    for (const [branch, exitCode] of [
      ['release/1', 1],
      ['not-release/1', 0],
    ]) {
      box.git('checkout', '-qb', branch);
      await box.prek('run', exitCode);
    }
  });
});

test('hooks that judge names', async () => {
  const hooks = [
    builtin('check-illegal-windows-names'),
    builtin('name-tests-test', { args: ['--unittest'] }),
    builtin('deny-filename-pattern', { args: ['-i', '^TMP'] }),
    builtin('require-filename-pattern', { args: ['^test', '^conf'], files: '^tests/' }),
  ];
  const files = ['d/Nul.txt', 'null.txt', 'tests/test_a.py', 'tests/conftest.py', 'tests/tmp.py', 'tmp/ok'];
  const output = await outputOf(
    new Sandbox()
      .config(hooks)
      .write(Object.fromEntries(files.map((name) => [name, ''])))
      .stage(),
  );
  expect(output.match(/(?<=^ {2}).*/gm)).toEqual([
    'd/Nul.txt: Illegal Windows filename',
    'tests/tmp.py does not match pattern "test.*\\.py"',
    'tests/tmp.py: filename matches a denied pattern',
    'tests/tmp.py: filename does not match any required pattern',
  ]);
});

test('detect-aws-credentials finds a configured secret without printing it', async () => {
  const box = new Sandbox()
    .config([builtin('detect-aws-credentials')])
    .write({ a: 'key = made-up-secret\n' })
    .stage();
  expect(await outputOf(box)).toContain('exit code: 2');
  const output = await outputOf(
    box.write({ '../home/.aws/credentials': '[default]\naws_secret_access_key = made-up-secret\n' }),
  );
  expect(output).toMatch(/AWS secret found in a: made\*{24}$/);
});

test("the meta hooks judge a project by its own files, less its orphans'", async () => {
  const meta = {
    repo: 'meta',
    hooks: ['check-hooks-apply', 'check-useless-excludes', 'identity'].map((id) => ({ id })),
  };
  const hooks = [
    spy('used', { exclude: '^a' }),
    spy('idle', { files: 'rs$', exclude: '^$' }),
    shell('loose', 'true', { exclude: { glob: 'z*' } }),
  ];
  const box = new Sandbox()
    .config([...hooks, builtin('forbid-submodules'), meta], { exclude: '^nowhere' })
    .config([], { folder: 'o', orphan: true });
  const output = await outputOf(
    box.write({ 'a.txt': '', 'b.txt': '', 'o/x.rs': '' }).commit(),
    'run --files .pre-commit-config.yaml',
  );
  expect(output.match(/(?<=^ {2}).*/gm)).toEqual([
    'idle does not apply to this repository',
    'The global exclude pattern `regex: ^nowhere` does not match any files',
    'The exclude pattern `glob: [z*]` for `loose` does not match any files',
    '.pre-commit-config.yaml',
  ]);
});

test('the fast path needs no clone, and is as strict as the original about tags', async () => {
  const box = new Sandbox().config([
    { repo: HOOKS_URL, rev: 'v6.0.0', hooks: [{ id: 'check-yaml' }, { id: 'check-ast' }] },
    builtin('check-yaml'),
  ]);
  const output = await outputOf(box.write({ 'a.yaml': 'a: !Ref b\n' }).stage(), 'run check-yaml', {
    env: { GIT_ALLOW_PROTOCOL: 'file' },
  });
  expect(output.match(/(Passed|Failed)$/gm)).toEqual(['Failed', 'Passed']);
});

test('a flag that a builtin lacks is a config error', async () => {
  const { stderr } = await new Sandbox()
    .config([builtin('check-yaml', { args: ['--nope'] })])
    .stage()
    .prek('run', 2);
  expect(stderr).toMatch(/unknown option '--nope'[\s\S]*--unsafe/);
});

describe.each([
  ['pass_filenames: false', { pass_filenames: false, files: '.' }],
  ['always_run and no match', { always_run: true, files: '^nothing$' }],
])('without file names, by %s', (_, keys) => {
  const nested = (id) => new Sandbox().config([]).config([builtin(id, keys)], { folder: 'web' });

  test('scripts are sought in the whole project, as they are staged', async () => {
    const box = nested('check-shebang-scripts-are-executable');
    box.write({ 'web/d/tool': '#!/bin/sh\n', outside: '#!/bin/sh\n' }).commit();
    box.write({ 'web/d/tool': 'unstaged\n', 'web/new': '' }).git('add', 'web/new');
    const output = await outputOf(box);
    expect(output.match(/\S+(?= has a shebang)/g)).toEqual(['d/tool']);
  });

  test('executables are sought only where the disk keeps no modes', async () => {
    const box = nested('check-executables-have-shebangs').write({ 'web/tool': 'x\n', outside: 'x\n' }, 0o755);
    await box.commit().prek('run -a');
    box.git('config', 'core.fileMode', 'false');
    expect((await outputOf(box, 'run -a')).match(/\S+(?= marked executable)/g)).toEqual(['tool']);
  });

  test('a new submodule is found anywhere', async () => {
    const box = nested('forbid-new-submodules').commit();
    for (const path of ['lib', 'web/own']) box.git('clone', '-q', '.', path);
    box.stage();
    expect(await outputOf(box)).toContain('../lib: new submodule');
  });

  test('added names clash anywhere, but a renamed file is not added', async () => {
    const box = nested('check-case-conflict').write({ 'web/a': 'a\n', 'web/b': 'b\n' }).commit();
    box.git('mv', 'web/b', 'web/A');
    await box.prek('run');
    expect(await outputOf(box.write({ x: '', X: '' }).stage())).toContain('found: ../X');
  });

  test.each(['detect-aws-credentials', 'file-contents-sorter', 'check-illegal-windows-names'])(
    '%s fails',
    async (id) => {
      expect(await outputOf(nested(id).commit(), 'run -a')).toContain('was given no file names');
    },
  );
});

test('links that are checked out as plain files are judged as the real ones are', async () => {
  const box = new Sandbox().config([]).config([builtin('check-symlinks', { types: [] })], { folder: 'web' });
  box.write({ 'top.txt': 'not a path', 'web/d/e/f': 'not a path' });
  const sound = {
    up: '../top.txt',
    folder: 'd/e',
    behind: 'folder/f',
    back: 'folder/../e',
    whole: box.path('top.txt'),
  };
  const broken = { chain: 'gone', gone: 'nothing', loop: 'loop', slash: 'd/e/f/' };
  for (const [name, target] of Object.entries({ ...sound, ...broken })) symlinkSync(target, box.path(`web/${name}`));
  box.commit().git('clone', '-q', '-c', 'core.symlinks=false', '.', '../clone');
  expect(box.read('../clone/web/gone')).toBe('nothing');
  for (const cwd of ['.', '../clone'])
    expect((await outputOf(box, 'run -a', { cwd })).match(/\w+(?=: Broken symlink)/g)).toEqual(Object.keys(broken));
});
