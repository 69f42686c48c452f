import { readdirSync, realpathSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveOf, published } from '../helpers/releases.js';
import { awaitFile, Sandbox } from '../helpers/sandbox.js';
import { serve } from '../helpers/server.js';
import { has, locate, provide, provideOnly } from '../helpers/toolchains.js';
import { from, upstream } from '../helpers/upstream.js';

const SHOW = 'import os, sys; print(sys.prefix, file=open(os.environ["OUT"] + "/log", "a"))';
const local = (id, more) => ({
  id,
  name: id,
  language: 'python',
  entry: 'python',
  args: ['-c', SHOW],
  files: 'txt$',
  ...more,
});
const setup = (name, extra = '') =>
  `${extra}\nfrom setuptools import setup\nsetup(name="${name}", py_modules=["${name}"], entry_points={"console_scripts": ["${name}=${name}:main"]})\n`;
const environments = (box) =>
  readdirSync(box.path('../store/ts-v1/envs'), { recursive: true }).filter((path) => /^\w+\/\w+\.json$/.test(path));
const boxWith = (items, top) => new Sandbox().config(items, top).write({ 'a.txt': '' }).commit();

describe.runIf(has('python3'))('python', () => {
  test('installs the repository and its dependencies once, for every project', async () => {
    const library = new Sandbox().write({ 'setup.py': setup('extra'), 'extra.py': 'WORD = "found"\n' });
    const repo = upstream([{ entry: 'tool', language: 'python', files: 'txt$' }], {
      'setup.py': setup('tool'),
      'tool.py': 'import extra, sys\ndef main():\n    print(extra.WORD, *sys.argv[1:])\n    return 1\n',
    });
    const entry = from(repo, [{ id: 'h', additional_dependencies: [library.root] }]);
    const box = boxWith([entry]).config([entry], { folder: 'p' }).write({ 'p/b.txt': '' }).commit();
    expect((await box.prek('run -a', 1)).stdout).toMatch(/found b\.txt[\s\S]*found a\.txt p\/b\.txt/);
    expect(environments(box)).toHaveLength(1);
    const { stderr } = await box.prek('run -a -vv', 1);
    expect(stderr.match(/ running \S+/g)).toEqual([' running ["tool","b.txt"]', ' running ["tool","a.txt","p/b.txt"]']);
  });

  test('requests that one interpreter meets share an environment, and an idle hook gets none', async () => {
    const { stdout } = await new Sandbox().sh(`python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])'`);
    const requests = [stdout, `python${stdout}`, stdout.replace('.', ''), '>=3.6, <4', 'system'];
    const hooks = requests.map((request, i) => local(`h${i}`, { language_version: request }));
    const box = boxWith([...hooks, local('idle', { files: 'rs$', additional_dependencies: ['never-installed'] })]);
    const prefixes = await box.sees('run -a');
    expect([prefixes.length, new Set(prefixes).size, environments(box).length]).toEqual([5, 1, 1]);
  });

  test.each([
    [
      'default_language_version',
      () =>
        boxWith([local('h')], { default_language_version: { python: { request: '2.1', preference: 'only-system' } } }),
    ],
    [
      'requires-python',
      () =>
        boxWith([
          from(
            upstream([{ entry: 'x', language: 'python', language_version: 'system' }], {
              'pyproject.toml': '[project]\nrequires-python = "~=2.1"\n',
            }),
          ),
        ]),
    ],
  ])('%s that nothing meets says what was found', async (_, make) => {
    expect((await make().prek('run -a', 2)).stderr).toMatch(/found no Python for `(~=)?2\.1` \(found 3\./);
  });

  test('inline script metadata', async () => {
    const library = new Sandbox().write({ 'setup.py': setup('extra'), 'extra.py': 'print("imported")\n' });
    const box = boxWith([local('h', { entry: './check.py', args: [], verbose: true })]);
    box.write({
      'check.py': `# /// script\n# requires-python = ">=3.6"\n# dependencies = ["${library.root}"]\n# ///\nimport extra\n`,
    });
    expect((await box.prek('run -a')).stdout).toContain('imported');
  });

  test('an environment whose interpreter is gone is rebuilt', async () => {
    const box = boxWith([local('h')]);
    const [first] = await box.sees('run -a');
    await box.sh(`ln -sf /gone ${first}/bin/python`);
    const [second] = await box.sees('run -a');
    expect([second === first, realpathSync(`${second}/bin/python`)]).toEqual([
      false,
      expect.stringContaining('python'),
    ]);
    expect((await box.prek('cache gc')).stdout).toContain('Removed 1 hook env');
  });

  test("a killed install is never used, and a failed one shows the installer's words", async () => {
    const build = `import subprocess; subprocess.run('touch $OUT/building; ${awaitFile('go')}', shell=True); raise SystemExit("no compiler")`;
    const box = boxWith([
      from(upstream([{ entry: 'tool', language: 'python' }], { 'setup.py': setup('tool', build) })),
    ]);
    const running = box.start('prepare-hooks');
    await box.reached('building');
    running.kill('SIGKILL');
    await running;
    expect((await box.write({ '../go': '' }).prek('run -a', 2)).stderr).toMatch(
      /cannot install the python hook `h`[\s\S]*no compiler/,
    );
    expect(environments(box)).toEqual([]);
  });

  test.runIf(has('uv'))('uv builds the environment when it is on PATH', async () => {
    const repo = upstream([{ entry: 'tool', language: 'python', files: 'txt$', verbose: true }], {
      'setup.py': setup('tool'),
      'tool.py': 'import sys\ndef main():\n    print(open(sys.prefix + "/pyvenv.cfg").read())\n',
    });
    expect((await provide(boxWith([from(repo)]), 'uv').prek('run -a')).stdout).toMatch(/^\s*uv = \d/m);
  });

  test.runIf(has('uv'))("uv follows the repository's own sources", async () => {
    const repo = upstream([local('h', { args: ['-c', `import extra; ${SHOW}`] })], {
      'pyproject.toml': `[project]\nname = "tool"\nversion = "1"\ndependencies = ["extra"]
        [tool.setuptools]\npy-modules = []\n[tool.uv.sources]\nextra = { path = "extra" }\n`,
      'extra/setup.py': setup('extra'),
      'extra/extra.py': '',
    });
    expect(await provide(boxWith([from(repo)]), 'uv').sees('run -a')).toHaveLength(1);
  });

  test.runIf(has('uv'))("uv obeys the user's settings, and those of no project", async () => {
    const settings = { 'pyproject.toml': '[tool.uv]\nrequired-version = "==0.1.0"\n' };
    const repo = upstream([local('h')], { 'setup.py': setup('tool'), 'tool.py': '', ...settings });
    const box = provide(boxWith([from(repo), local('own', { additional_dependencies: ['wheel'] })]), 'uv');
    box.write({ ...settings, '../home/.config/uv/uv.toml': `find-links = ["${box.env.UV_FIND_LINKS}"]\n` });
    expect(await box.sees('run -a', { env: { PREK_HOME: box.path('store'), UV_FIND_LINKS: undefined } })).toHaveLength(
      2,
    );
  });
});

describe.runIf(has('/usr/bin/python3', '/usr/bin/pip'))("Debian's Python without ensurepip", () => {
  /** A copy of it that has only the standard library, and what `more` adds below `lib`. */
  async function stockBox(more = '') {
    const hook = local('h', { args: ['-c', `import tool, wheel; ${SHOW}`], additional_dependencies: ['wheel'] });
    const box = boxWith([from(upstream([hook], { 'setup.py': setup('tool'), 'tool.py': '' }))]);
    const script = `name=$(readlink /usr/bin/python3); mkdir -p ../bin ../lib/$name; cp /usr/bin/$name ../bin/python3
      cd ../lib; ln -s /usr/lib/$name/* $name; rm $name/ensurepip; ${more}`;
    await box.sh(script, { reject: true });
    return provideOnly(box);
  }

  test('installs with its pip', async () => {
    const box = await stockBox('mkdir -p python3/dist-packages; ln -s /usr/lib/python3/dist-packages/pip python3/*/');
    const [prefix] = await box.sees('run -a');
    expect(readdirSync(`${prefix}/bin`)).toContain('wheel');
  });

  test.runIf(has('uv'))('and without pip has uv downloaded, or says what to install', async () => {
    const box = await stockBox();
    expect((await box.prek('run -a', 2)).stderr).toMatch(/neither ensurepip nor pip[\s\S]*python3-venv/);
    const name = 'uv-x86_64-unknown-linux-gnu';
    const bytes = await archiveOf('a.tar.gz', `mkdir ${name}; cp ${locate('uv')} ${name}`);
    const { url } = await serve({
      '/': '0.12.0',
      ...published('/0.12.0', `${name}.tar.gz`, bytes, `${name}.tar.gz.sha256`),
    });
    const [prefix] = await box.sees('run -a', { env: { PREK_NO_DOWNLOAD: undefined, PREK_UV_MIRROR: url } });
    expect(readdirSync(`${prefix}/bin`)).toContain('wheel');
  });

  test.runIf(has('uv'))('downloads the uv of PREK_UV_VERSION, unless one is there', async () => {
    const box = await stockBox();
    const name = 'uv-x86_64-unknown-linux-gnu';
    const bytes = await archiveOf('a.tar.gz', `mkdir ${name}; cp ${locate('uv')} ${name}`);
    const release = published('/0.11.0', `${name}.tar.gz`, bytes, `${name}.tar.gz.sha256`);
    const { url, requests } = await serve({ '/': '0.11.0 0.12.0', ...release });
    const run = (PREK_UV_VERSION, exitCode) =>
      box.prek('run -a', exitCode, { env: { PREK_NO_DOWNLOAD: undefined, PREK_UV_MIRROR: url, PREK_UV_VERSION } });
    expect((await run('0.11', 2)).stderr).toContain('PREK_UV_VERSION cannot be `0.11`');
    expect((await run('0.1.0', 2)).stderr).toContain('Check PREK_UV_VERSION, which asks for 0.1.0');
    requests.length = 0;
    await run('0.11.0', 0);
    rmSync(box.path('../store/ts-v1/envs'), { recursive: true });
    await run('0.1.0', 0);
    expect(requests.toSorted()).toEqual(Object.keys(release));
  });
});
