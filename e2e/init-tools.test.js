import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide, provideOnly } from './helpers/toolchains.js';

const declaring = (...names) =>
  JSON.stringify({ devDependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

const running = (scripts, ...names) => `${JSON.stringify({ scripts, ...JSON.parse(declaring(...names)) })}\n`;
const WORKFLOW = '.github/workflows/ci.yml';

async function proposed(files, ...programs) {
  const box = provideOnly(new Sandbox(), ...programs)
    .write(files)
    .commit();
  expect((await box.prek('init --format toml')).exitCode).toBe(0);
  return box;
}

function toolsIn(box) {
  return parse(box.read('prek.toml')).repos.find(({ repo }) => repo === 'tools')?.hooks ?? [];
}

test.each([
  [{ 'package.json': declaring('typescript', 'prettier') }, [{ id: 'prettier' }]],
  [{ 'package.json': declaring('typescript'), 'tsconfig.json': '{}' }, [{ id: 'tsc' }]],
  [{ 'web/package.json': declaring('prettier') }, [{ id: 'prettier', each: 'package.json' }]],
  [
    { 'package.json': declaring('eslint'), 'eslint.config.js': '', 'web/eslint.config.mjs': '' },
    [{ id: 'eslint', each: ['eslint.config.js', 'eslint.config.mjs'] }],
  ],
  [
    { 'pyproject.toml': 'dev = ["isort>=5", "ruff"]\nprofile = "black"\n' },
    [{ id: 'ruff' }, { id: 'isort' }, { id: 'ruff-format' }],
  ],
  [{ 'requirements-dev.txt': 'black==25.1\r\nruff\r\n# mypy\r\n' }, [{ id: 'ruff' }, { id: 'black' }]],
  [{ 'api/pyproject.toml': '[tool.poetry.dependencies]\nmypy = "*"\n' }, [{ id: 'mypy', each: 'pyproject.toml' }]],
  [{ 'Cargo.toml': '', 'go.mod': '' }, []],
  [{ 'package.json': declaring('typescript', 'vue-tsc'), 'tsconfig.json': '{}' }, [{ id: 'vue-tsc' }]],
  [
    {
      'requirements.txt': 'black\n',
      'testdata/a.py': '',
      [WORKFLOW]: 'jobs: { a: { steps: [{ uses: psf/black@stable }] } }',
    },
    [{ id: 'black' }],
  ],
  [{ 'requirements.txt': 'isort==6\n    # via pylint\nflake8==7\n    # via\n    #   -r dev.in\n' }, [{ id: 'flake8' }]],
  [{ 'pyproject.toml': 'dev = ["snapshots[black]"]\n', '.venv/bin/black': '', '.gitignore': '.venv\n' }, []],
  [{ 'package.json': running({ build: 'vite build' }, 'typescript'), 'tsconfig.json': '{}' }, []],
  [
    { 'package.json': declaring('prettier'), 'test/fixtures/a.js': '', 'templates/app/package.json': '{}' },
    [{ id: 'prettier', exclude: '(^|/)fixtures/|^templates/' }],
  ],
])('for %j, init proposes %j', async (files, hooks) => {
  expect(toolsIn(await proposed(files))).toEqual(hooks);
});

test.each([
  [{ build: 'tsc -b && vite build', dev: 'tsc --watch' }, [{ id: 'tsc', args: ['-b'] }]],
  [{ build: 'tsc -p tsconfig.lib.json', types: 'tsc --noEmit --pretty false' }, [{ id: 'tsc' }]],
  [{ dts: 'tsc -p tsconfig.lib.json --noCheck' }, []],
  [
    { check: 'tsc && tsc --project ./tsconfig.lib.json' },
    [{ id: 'tsc' }, { id: 'tsc', name: 'tsc -p tsconfig.lib.json', args: ['-p', 'tsconfig.lib.json'] }],
  ],
  [
    { fix: 'eslint --fix .', lint: 'cross-env CI=1 eslint --cache src --max-warnings 0 -f stylish' },
    [{ id: 'eslint', args: ['--max-warnings', '0'], files: '^src/' }],
  ],
  [
    { fmt: 'prettier -c "src/**/*.{ts,css}" "!**/*.d.ts" --ignore-path .gitignore' },
    [
      {
        id: 'prettier',
        args: ['--ignore-path', '.gitignore'],
        files: '^src/(.*/)?[^/]*\\.(ts|css)$',
        exclude: '\\.d\\.ts$',
      },
    ],
  ],
  [{ lint: 'eslint . || true', say: 'echo "run prettier"' }, []],
  [{ lint: 'biome lint .' }, [{ id: 'biome', args: ['lint'] }]],
  [
    { lint: 'biome ci --error-on-warnings', fmt: 'biome format --write' },
    [{ id: 'biome', args: ['--error-on-warnings'] }],
  ],
  [{ prettier: 'prettier --check src', test: 'npm run prettier' }, [{ id: 'prettier', files: '^src/' }]],
  [{ lint: 'oxlint --deny-warnings' }, [{ id: 'oxlint' }]],
  [{ lint: 'oxlint' }, [{ id: 'oxlint', args: ['--no-deny-warnings'] }]],
])('for the scripts %j, init proposes %j', async (scripts, hooks) => {
  const manifest = running(scripts, 'typescript', 'eslint', 'prettier', 'oxlint', '@biomejs/biome');
  const files = { 'package.json': manifest, 'tsconfig.json': '{}', 'tsconfig.lib.json': '{}', 'src/a.ts': '' };
  const config = JSON.stringify(scripts).includes('eslint') && { 'eslint.config.js': '' };
  expect(toolsIn(await proposed({ ...files, ...config }))).toEqual(hooks);
});

test.each([
  ['Makefile', 'SRC := app\ncheck:\n\t@uv run mypy --strict $(SRC)\n\t-flake8\n'],
  ['justfile', 'check:\n    poetry run python -m mypy --strict app\n'],
  ['tox.ini', '[testenv:types]\ncommands =\n    mypy --strict {posargs:app}\n'],
  ['scripts/lint.sh', 'export SRC="app"\nif true; then\n  .venv/bin/mypy --strict $SRC 2>&1\nfi\n'],
  [WORKFLOW, 'jobs: { a: { steps: [{ run: mypy --strict app }, { run: flake8, continue-on-error: true }] } }\n'],
])('init follows the commands of %s', async (path, text) => {
  const box = await proposed({ [path]: text, 'pyproject.toml': 'dev = ["mypy", "flake8"]\n', 'app/a.py': '' });
  expect(toolsIn(box)).toEqual([{ id: 'mypy', args: ['--strict', 'app'] }]);
});

test('a flag that CI adds to a script is kept', async () => {
  const box = await proposed({
    'package.json': running({ lint: 'eslint .' }, 'eslint'),
    'eslint.config.js': '',
    [WORKFLOW]: 'jobs: { a: { steps: [{ run: npm run lint -- --max-warnings=0 }] } }\n',
  });
  expect(toolsIn(box)).toEqual([{ id: 'eslint', args: ['--max-warnings=0'] }]);
});

test('a tool that only one package uses runs only there, beside any config of that package', async () => {
  const files = { 'web/package.json': declaring('prettier'), 'web/prek.toml': 'repos = []\n' };
  const box = await proposed({ ...files, 'api/package.json': '{}' });
  expect(toolsIn(box)).toEqual([{ id: 'prettier', each: 'package.json', each_in: 'web' }]);
  expect(box.read('web/prek.toml')).toBe('repos = []\n');
});

test('any file marks a folder without a manifest, and what is left out is named', async () => {
  const box = await proposed({
    Makefile: 'lint:\n\tshfmt -d .\n\tcd a && flake8\n\tcd b && flake8\n',
    'requirements.txt': 'flake8\n',
    'a/main.py': '',
    'b/inner/b.py': '',
  });
  expect(toolsIn(box)).toEqual([{ id: 'flake8', each: 'main.py' }]);
  expect(box.read('prek.toml')).toMatch(/Left out `shfmt`.*not installed.\n# Left out `flake8` in `b\/`/);
});

test.runIf(has('tsc'))('templates and a tsconfig.json that nothing checks do not fail a proposal', async () => {
  const options = '{ "compilerOptions": { "strict": true, "lib": ["es5"], "types": [] } }\n';
  const project = (folder, scripts, code) => ({
    [`${folder}/package.json`]: running(scripts),
    [`${folder}/tsconfig.json`]: options,
    [`${folder}/a.ts`]: `export const n: number = ${code};\n`,
  });
  const box = provide(new Sandbox(), 'tsc').write({
    'package.json': '{ "workspaces": ["p/*"], "devDependencies": { "typescript": "5" } }\n',
    ...Object.assign({}, ...[...'abcd'].map((name) => project(`p/${name}`, { types: 'tsc' }, '1'))),
    ...project('p/a-docs', {}, "'one'"),
    ...project('templates/app', { types: 'tsc' }, 'PLACEHOLDER'),
  });
  await box.commit().prek('init');
  expect(toolsIn(box)).toEqual([{ id: 'tsc', each: 'tsconfig.json', each_in: ['p/*', '!p/a-docs'] }]);
  expect((await box.commit().prek('run --all-files --check')).exitCode).toBe(0);
  box.write({ 'p/d/a.ts': "export const n: number = '';\n" });
  expect((await box.sh('git commit -am break')).all).toContain('TS2322');
});

test.runIf(has('tsc'))('a change to a base tsconfig.json that nothing checks still sets off its users', async () => {
  const base = (strict) => `${JSON.stringify({ compilerOptions: { strict, lib: ['es5'], types: [] } })}\n`;
  const packages = [...'abcd'].flatMap((name) => [
    [`p/${name}/package.json`, running({ types: 'tsc' })],
    [`p/${name}/tsconfig.json`, '{ "extends": "../../config/tsconfig.json" }\n'],
    [`p/${name}/a.ts`, 'export const same = (x) => x;\n'],
  ]);
  const box = provide(new Sandbox(), 'tsc').write({
    ...Object.fromEntries(packages),
    'package.json': '{}\n',
    'config/tsconfig.json': base(false),
  });
  await box.commit().prek('init');
  expect(toolsIn(box)).toEqual([{ id: 'tsc', each: 'tsconfig.json', each_in: 'p/*' }]);
  box.commit().write({ 'config/tsconfig.json': base(true) });
  expect((await box.sh('git commit -am strict')).all).toContain('TS7006');
});

test("an example's script counts only if the root or CI names it", async () => {
  const examples = ['types', 'verify', 'check'].flatMap((name) => [
    [`examples/${name}/package.json`, running({ [name]: 'tsc' })],
    [`examples/${name}/tsconfig.json`, '{}\n'],
  ]);
  const root = { workspaces: ['examples/*'], scripts: { ci: 'nx run-many --targets=lint,types --check' } };
  const box = await proposed({
    ...Object.fromEntries(examples),
    'package.json': JSON.stringify({ ...root, devDependencies: { typescript: '*' } }),
    [WORKFLOW]: 'jobs: { a: { steps: [{ run: pnpm -r verify }] } }\n',
  });
  expect(toolsIn(box)).toEqual([{ id: 'tsc', each: 'tsconfig.json', each_in: '!examples/check' }]);
});

test('one config serves packages whose commands differ', async () => {
  const packages = (parent, names, types) =>
    [...names].flatMap((name) => [
      [`${parent}/${name}/package.json`, running(types ? { types } : {})],
      [`${parent}/${name}/tsconfig.json`, '{}\n'],
    ]);
  const box = await proposed({
    'package.json': running({}, 'typescript', 'vue-tsc'),
    ...Object.fromEntries([
      ...packages('libs', 'abcde', 'tsc'),
      ...packages('libs', 'z'),
      ...packages('apps/strict', 'ab', 'tsc --strict'),
      ...packages('apps/vue', 'ab', 'vue-tsc'),
    ]),
  });
  expect(toolsIn(box)).toEqual([
    { id: 'tsc', args: ['--strict'], each: 'tsconfig.json', each_in: 'apps/strict/*' },
    { id: 'tsc', each: 'tsconfig.json', each_in: ['libs/*', '!libs/z'] },
    { id: 'vue-tsc', each: 'tsconfig.json', each_in: 'apps/vue/*' },
  ]);
  expect((await box.prek('list')).stdout.match(/\S+tsc$/gm).sort()).toEqual([
    ...['apps/strict/a:tsc', 'apps/strict/b:tsc', 'apps/vue/a:vue-tsc', 'apps/vue/b:vue-tsc'],
    ...[...'abcde'].map((name) => `libs/${name}:tsc`),
  ]);
});

test('the builtins of a proposal pass what is there, change nothing, and catch new faults', async () => {
  const box = await proposed({
    'pnpm-lock.yaml': '---\na: 1\n---\nb: 2\n',
    'patches/a.patch': '-one \n+two\n \n\n',
    'test/__snapshots__/a.txt': 'one ',
    'test/broken (1).json': '{',
    'settings.json': '// comment\n{}\n',
    'chart/deploy.yaml': '{{- if .Values.on }}\na: 1\n',
    'README.md': 'one  \ntwo\n',
  });
  expect((await box.commit().prek('run --all-files')).exitCode).toBe(0);
  box.write({ 'uv.lock': '# x\n'.repeat(200_000), 'b.patch': 'a \n\n', 'new.json': '{\n', 'new.txt': 'a \n' });
  const { all } = await box.sh('git add -A && git commit -m more');
  expect(all.match(/uv\.lock|b\.patch|new\.\w+/g)).toEqual(['new.txt', 'new.json']);
});

test('a builtin whose rule the repository does not keep is left out', async () => {
  const box = await proposed(Object.fromEntries([...'abcdefg'].map((name) => [`${name}.txt`, 'a \n'])));
  expect(box.read('prek.toml')).toContain('# Left out `trailing-whitespace`: 7 files would fail it.');
  expect((await box.prek('run --all-files')).exitCode).toBe(0);
});

const CRATES = {
  'rs/Cargo.toml': '[workspace]\nmembers = ["a"]\n',
  'rs/Cargo.lock': '',
  'rs/a/Cargo.toml': '[package]\nname = "a"\n',
};

test.runIf(has('cargo', 'rustfmt')).each([
  ['cargo fmt --manifest-path=rs/Cargo.toml', [{ id: 'rustfmt', each: 'Cargo.lock' }]],
  [undefined, ['clippy', 'rustfmt'].map((id) => ({ id, each: 'Cargo.lock' }))],
  ['cd rs && cargo fmt --all -- --check', [{ id: 'rustfmt', each: 'Cargo.lock' }]],
  [
    'cd rs && cargo clippy --all-features --all-targets -- -D warnings',
    [{ id: 'clippy', args: ['--all-features'], each: 'Cargo.lock' }],
  ],
])('a Cargo workspace in a subfolder is judged once, by what CI runs (%s)', async (run, hooks) => {
  const workflow = run && { [WORKFLOW]: JSON.stringify({ jobs: { a: { steps: [{ run }] } } }) };
  expect(toolsIn(await proposed({ ...CRATES, ...workflow }, 'cargo', 'rustfmt'))).toEqual(hooks);
});

test.runIf(has('cargo', 'rustfmt'))('Cargo runs in each crate unless the root has a manifest', async () => {
  const box = provideOnly(new Sandbox(), 'cargo', 'rustfmt').write({ 'native/Cargo.toml': '' }).commit();
  expect((await box.prek('init --format toml')).stdout).toContain('clippy, rustfmt');
  expect(box.read('prek.toml')).toContain('{ id = "clippy", each = "Cargo.toml" }');
});

test('commitlint gets its shim', async () => {
  const box = new Sandbox().write({ 'package.json': declaring('@commitlint/cli'), '.commitlintrc.json': '{}' });
  expect((await box.commit().prek('init')).stdout).toContain('commitlint');
  expect(['pre-commit', 'commit-msg'].map((name) => box.exists(`.git/hooks/${name}`))).toEqual([true, true]);
});

test.runIf(has('tsc'))('in a workspace, what init proposes stops a change that breaks a dependant', async () => {
  const options = { strict: true, lib: ['es5'], types: [], skipLibCheck: true };
  const tsconfig = '{ "extends": "../../tsconfig.base.json" }\n';
  const box = provide(new Sandbox(), 'tsc').write({
    'package.json': '{ "workspaces": ["packages/*"], "devDependencies": { "typescript": "5" } }\n',
    'tsconfig.base.json': `${JSON.stringify({ compilerOptions: options })}\n`,
    'packages/core/package.json': '{ "name": "core" }\n',
    'packages/core/tsconfig.json': tsconfig,
    'packages/core/index.ts': 'export const port = 80;\n',
    'packages/web/package.json': '{ "name": "web", "dependencies": { "core": "*" } }\n',
    'packages/web/tsconfig.json': tsconfig,
    'packages/web/index.ts': "import { port } from '../core';\nexport const next: number = port;\n",
  });
  await box.commit().prek('init');
  box.commit().write({ 'packages/core/index.ts': "export const port = '80';\n" });
  const { exitCode, all } = await box.sh('git commit -am break');
  expect([exitCode, all]).toEqual([1, expect.stringMatching(/index\.ts.*TS2322[\s\S]*packages\/web:tsc/)]);
});

test.runIf(has('oxfmt'))("the repository's formatter accepts the config that is proposed", async () => {
  const manifest = { scripts: { format: 'oxfmt --check' }, devDependencies: { oxfmt: '*' } };
  const box = provide(new Sandbox(), 'oxfmt').write({
    'package.json': JSON.stringify(manifest),
    '.oxfmtrc.json': '{"useTabs":true}',
  });
  await box.sh('oxfmt');
  await box.commit().prek('init');
  expect((await box.sh('oxfmt --check && git diff --exit-code')).exitCode).toBe(0);
  await box.prek('run -a --check');
});
