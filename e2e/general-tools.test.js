// What known-tools.test.js does not ask of the rows in src/tools/general.ts, with the real programs.
import { describe, expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { GENERAL_SAMPLES } from './helpers/tool-samples-general.js';
import { has, provide, provideOnly, standIn } from './helpers/toolchains.js';

const json = JSON.stringify;
const tools = (hook) => [{ repo: 'tools', hooks: [hook] }];
const each = (names, content) => Object.fromEntries(names.map((name) => [name, content]));

/** With a `folder`, the hook is that of a project below the top. */
function project(hook, files, folder = '.') {
  const box = provide(new Sandbox(), hook.id).config([]).config(tools(hook), { folder }).write(files);
  box.git('add', '-Af');
  return box;
}

/** Which of the files a failing check names. Their own names must differ. */
async function blamed(box, names) {
  const { stdout } = await box.prek('run --check', 1);
  return names.filter((name) => stdout.includes(name.split('/').at(-1)));
}

describe.for([
  [
    'oxfmt',
    { '.oxfmtrc.json': json({ ignorePatterns: ['pkg/gen'] }), '.prettierignore': 'pkg/old\n', '.gitignore': 'out\n' },
    ['gen/one', 'old/two', 'out/three'],
  ],
  ['taplo', { 'taplo.toml': 'include = ["pkg/*/*"]\nexclude = ["pkg/gen/**"]\n' }, ['gen/one', 'gen/@two', '-three']],
  [
    'pylint',
    {
      'pyproject.toml': '[tool.pylint.main]\nignore = ["old"]\nignore-paths = ["^pkg/gen/"]\n',
      'pkg/pyproject.toml': '[project]\nname = "pkg"\n',
    },
    ['gen/one', 'old/two'],
  ],
  [
    'cspell',
    { 'cspell.json': json({ ignorePaths: ['/pkg/gen'] }), 'pkg/cspell.json': '{}' },
    ['gen/one', '.hidden/two'],
  ],
  [
    'typos',
    {
      'Cargo.toml': '[workspace.metadata.typos.files]\nextend-exclude = ["/pkg/gen"]\n',
      '.ignore': 'old\n',
      '.gitignore': 'out\n',
      'pkg/src/_typos.toml': '[default]\ncheck-file = false\n',
    },
    ['gen/one', 'old/two', 'out/three', '.hidden/four'],
  ],
])('%s', ([id, configs, excluded]) => {
  const { extension, bad } = GENERAL_SAMPLES[id];
  const [kept, ...others] = ['src/kept', ...excluded].map((name) => `pkg/${name}.${extension}`);
  const hook = { id, files: `\\.${extension}$` };

  test.runIf(has(id)).for(['.', 'pkg'])("started in `%s`, leaves out what the root's settings do", async (folder) => {
    const box = project(hook, { ...configs, ...each([kept, ...others], bad) }, folder);
    expect(await blamed(box, [kept, ...others])).toEqual([kept]);
    await box.prek(['run', '--files', ...others]);
    expect(others.map((name) => box.read(name))).toEqual(others.map(() => bad));
  });

  test.runIf(has(id))('given no names, keeps to its package', async () => {
    const names = [kept, others[0], `outside.${extension}`];
    const box = project({ ...hook, pass_filenames: false }, { ...configs, ...each(names, bad) }, 'pkg');
    expect(await blamed(box, names)).toEqual([kept]);
  });
});

describe.for([
  ['oxfmt', ['--write', '--list-different', '--ignore-path', 'list'], true],
  ['oxfmt', ['--check'], false],
  ['taplo', ['fmt', '-o', 'column_width=100'], true],
  ['taplo', ['--check', '--diff'], false],
  ['pylint', ['-rn', '-sn', '--disable', 'C'], false],
  ['cspell', ['--no-summary', '--no-must-find-files', '--cache', '-e', 'other'], false],
  ['typos', ['--force-exclude', '--format', 'brief'], false],
])('%s with %j', ([id, args, isFixing]) => {
  test.runIf(has(id))('judges its files', async () => {
    const { extension, good, bad } = GENERAL_SAMPLES[id];
    const name = `a.${extension}`;
    const box = project({ id, args, files: `^${name}` }, { list: '', [name]: bad });
    expect(await blamed(box, [name])).toEqual([name]);
    await box.prek('run', 1);
    expect(box.read(name)).toBe(isFixing ? good : bad);
    await box
      .write({ [name]: good })
      .stage()
      .prek('run');
    expect(box.git('ls-files', '--others')).toBe('');
  });
});

test.runIf(has('typos'))('typos corrects with `-w`, but not under `--check`, nor a hidden file', async () => {
  const { bad } = GENERAL_SAMPLES.typos;
  const box = project({ id: 'typos', args: ['-w'] }, each(['a.md', '.b.md'], bad));
  await box.prek('run --check', 1);
  expect(box.read('a.md')).toBe(bad);
  await box.prek('run', 1);
  expect([box.read('a.md'), box.read('.b.md')]).toEqual(['the\n', bad]);
});

test.runIf(has('typos'))(
  "typos follows a config's wish for hidden files, and not the user's ignore rules",
  async () => {
    const box = project(
      { id: 'typos' },
      { '../home/.config/git/ignore': 'mine.md', 'b.md': '', '.a.md': GENERAL_SAMPLES.typos.bad },
    );
    await box.prek('run');
    box
      .write({ 'typos.toml': 'files.ignore-hidden = false\n', 'mine.md': GENERAL_SAMPLES.typos.bad })
      .git('add', '-Af');
    expect(await blamed(box, ['.a.md', 'mine.md'])).toEqual(['.a.md', 'mine.md']);
  },
);

test.runIf(has('cspell')).for([
  [{}, { 'cspell.config.yaml': 'files: ["**/*.md"]\n' }],
  [{ args: ['**/*.md'] }, {}],
])('cspell keeps to the globs of %j %j', async ([keys, config]) => {
  const names = ['one.md', 'two.txt'];
  expect(await blamed(project({ id: 'cspell', ...keys }, { ...config, ...each(names, 'wrongg\n') }), names)).toEqual([
    'one.md',
  ]);
});

test.runIf(has('pylint'))("pylint reads its own `ignore` in setup.cfg, and not flake8's", async () => {
  const names = ['old/one.py', 'src/two.py'];
  const config = '[flake8]\nignore = src\n[pylint.main]\nignore = CVS,\n  old # Not src.\n';
  const box = project({ id: 'pylint' }, { 'setup.cfg': config, ...each(names, 'import os\n') });
  expect(await blamed(box, names)).toEqual(['src/two.py']);
});

test.runIf(has('taplo'))('taplo finds its files in a folder whose name looks like a glob', async () => {
  expect(await blamed(project({ id: 'taplo' }, { '[id]/a.toml': 'a=1\n' }, '[id]'), ['a.toml'])).toEqual(['a.toml']);
});

test.runIf(has('oxfmt'))('oxfmt rests on the whole tree once it sorts classes', async () => {
  const box = project({ id: 'oxfmt', files: 'js$' }, { 'a.js': 'f(1);\n' });
  const isCachedAfter = async (note) => {
    await box.prek('run');
    return (await box.write({ [`${note}.txt`]: '' }).prek('run')).stdout.includes('(cached)');
  };
  expect(await isCachedAfter('a')).toBe(true);
  box.write({ '.oxfmtrc.json': json({ sortTailwindcss: {} }) }).stage();
  expect(await isCachedAfter('b')).toBe(false);
});

const { good: SOUND, bad: INJECTION } = GENERAL_SAMPLES.actionlint;
const inWorkflows = (...names) => names.map((name) => `.github/workflows/${name}.yml`);

describe.for([
  [
    'actionlint',
    'paths:\n  .github/workflows/skipped.yml:\n    ignore: [untrusted]\n',
    ['-oneline', '-ignore', 'x y z'],
  ],
  ['zizmor', 'rules:\n  template-injection:\n    ignore: [skipped.yml]\n', ['-o', '--format', 'sarif']],
])('%s', ([id, config, args]) => {
  test.runIf(has(id))('judges workflows by its config, and no other YAML', async () => {
    const names = inWorkflows('[id]', '-x', '!{b,c}');
    const spared = each([...inWorkflows('skipped'), 'other.yml'], INJECTION);
    const box = project({ id }, { [`.github/${id}.yml`]: config, ...spared, ...each(names, SOUND) }).commit();
    await box.prek('run -a --check');
    expect((await box.prek('run -a')).stdout).toContain('(cached)');
    expect(box.git('status', '--porcelain')).toBe('');
    expect(await blamed(box.write(each(names, INJECTION)).stage(), names)).toEqual(names);
    await box.write({ [`.github/${id}.yml`]: 'rules: {}\n' }).prek(['run', '--files', ...inWorkflows('skipped')], 1);
  });

  test.runIf(has(id)).for(['files', 'project'])(
    'has the same verdict with `args`, for the scope `%s`',
    async (scope) => {
      const files = { [`.github/${id}.yml`]: config, ...each(inWorkflows('skipped'), INJECTION) };
      const box = project({ id, args, scope }, files);
      expect((await box.prek('run')).stdout).toContain('Passed');
      await box
        .write(each(inWorkflows('a'), INJECTION))
        .stage()
        .prek('run', 1);
    },
  );
});

test.runIf(has('cspell'))("the root's `files` do not hide a package that has its own config for cspell", async () => {
  const files = { 'cspell.json': json({ files: ['docs/**'] }), 'pkg/cspell.json': '{}', 'pkg/a.md': 'wrongg\n' };
  expect(await blamed(project({ id: 'cspell' }, files, 'pkg'), ['a.md'])).toEqual(['a.md']);
});

test.runIf(has('actionlint', 'shellcheck'))(
  "installing shellcheck, or changing its options, ends actionlint's pass",
  async () => {
    const box = provideOnly(new Sandbox(), 'actionlint').config(tools({ id: 'actionlint' }));
    await box
      .write(each(inWorkflows('a'), SOUND.replace('echo', 'echo $A')))
      .stage()
      .prek('run');
    await provide(box, 'shellcheck').prek('run', 1);
    await box.prek('run', 0, { env: { SHELLCHECK_OPTS: '-e SC2086' } });
    expect((await box.prek('run', 1)).stdout).toContain('SC2086');
  },
);

test.runIf(has('zizmor')).for([
  [[], 0],
  [['--persona=auditor'], 0],
  [['--strict-collection'], 1],
])('zizmor, with %j, judges a lone file that is no action as it does the whole', async ([args, exitCode]) => {
  await project({ id: 'zizmor', args }, { 'data/action.yml': 'a: 1\n' }).prek('run', exitCode);
});

test('zizmor is told to stay offline', async () => {
  const box = standIn(new Sandbox(), 'zizmor').config(tools({ id: 'zizmor', args: ['--pedantic'] }));
  expect(await box.write({ 'action.yml': '' }).stage().sees('run')).toEqual([expect.stringContaining(' --offline ')]);
});
