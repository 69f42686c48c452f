import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide, provideOnly } from './helpers/toolchains.js';

const declaring = (...names) =>
  JSON.stringify({ devDependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

test.each([
  [{ 'package.json': declaring('typescript', 'prettier') }, [{ id: 'prettier' }]],
  [{ 'package.json': declaring('typescript'), 'tsconfig.json': '{}' }, [{ id: 'tsc' }]],
  [{ 'web/package.json': declaring('prettier') }, [{ id: 'prettier', each: 'package.json' }]],
  [{ 'web/package.json': declaring('prettier'), 'api/package.json': '{}' }, []],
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
])('for %j, init proposes %j', async (files, hooks) => {
  const box = provideOnly(new Sandbox()).write(files).commit();
  await box.prek('init --format toml');
  expect(parse(box.read('prek.toml')).repos.find(({ repo }) => repo === 'tools')?.hooks ?? []).toEqual(hooks);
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
