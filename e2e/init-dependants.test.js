// What `prek init` writes stops a change that breaks other files, also where no old hook or linter would.
import { homedir } from 'node:os';
import { parse } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide } from './helpers/toolchains.js';

const json = (value) => `${JSON.stringify(value)}\n`;
const workflow = (runs, env) => ({
  '.github/workflows/ci.yml': json({ jobs: { a: { env, steps: runs.map((run) => ({ run })) } } }),
});

async function initialised(program, files) {
  const box = provide(new Sandbox(), program);
  box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`;
  await box.write(files).commit().prek('init --format toml');
  return box.commit();
}

function toolsIn(box) {
  return parse(box.read('prek.toml')).repos.flatMap(({ repo, hooks }) => (repo === 'tools' ? hooks : []));
}

async function commit(box, files) {
  const { exitCode, all } = await box.write(files).sh('git commit -am change');
  return [exitCode, all];
}

describe.runIf(has('cargo'))('Cargo', () => {
  const crate = (name, more = '') => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`;
  const workspace = (more = '') => ({
    '.gitignore': 'target\nCargo.lock\n',
    'Cargo.toml': `[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n${more}`,
    'a/Cargo.toml': crate('a'),
    'a/src/lib.rs': 'pub fn f() {}\n',
    'b/Cargo.toml': crate('b', '[dependencies]\na = { path = "../a" }\n'),
    'b/src/lib.rs': '#[test]\nfn calls() {\n    a::f()\n}\n',
  });
  const checks = (box) => toolsIn(box).flatMap(({ id, args = [] }) => (id === 'cargo-check' ? args.join(' ') : []));

  test.for([
    [['cargo build --release --locked'], ['']],
    [['cargo build', 'cd b && cargo nextest run'], ['--all-targets']],
    [['cargo build --target wasm32-wasip1', 'cargo check --all --exclude b -F x'], ['--exclude b -F x']],
    [['cargo build --target wasm32-wasip1', 'cargo check --all-features'], ['--all-features']],
    [['cargo build', 'cargo test --all-features'], ['--all-targets --all-features']],
    [['cargo build', 'cargo test -p a -F x'], ['']],
    [['cargo build --features $SOME'], ['']],
    [['cargo build -p a', 'cargo check --package=b'], ['--package=a --package=b']],
    [['cargo test', 'cargo clippy'], []],
    [['cargo test || true', 'cargo +nightly build', 'cargo build-docs'], []],
  ])('for %j, the args of cargo-check are %j', async ([runs, args]) => {
    expect(checks(await initialised('cargo', { ...workspace(), ...workflow(runs) }))).toEqual(args);
  });

  test.for([
    ['cargo build', '--package=b'],
    ['cargo build --workspace', ''],
  ])('with default members, `%s` gives `%s`', async ([run, args]) => {
    const box = await initialised('cargo', { ...workspace('default-members = ["b"]\n'), ...workflow([run]) });
    expect(checks(box)).toEqual([args]);
  });

  test("a test behind CI's variables is checked, and a benchmark that does not compile is not", async () => {
    const box = await initialised('cargo', {
      ...workspace(),
      'a/benches/speed.rs': 'compile_error!("needs nightly");\n',
      ...workflow(['${{ env.CARGO }} test --workspace ${{ env.FLAGS }}'], { CARGO: 'cargo', FLAGS: null }),
    });
    expect(await commit(box, { 'a/src/lib.rs': 'pub fn f() {}\npub fn g() {}\n' })).toContain(0);
    expect(await commit(box, { 'a/src/lib.rs': 'pub fn g() {}\n' })).toEqual([1, expect.stringContaining('E0425')]);
  });
});

describe.runIf(has('go'))('Go', () => {
  const module = {
    'go.mod': 'module example.com/m\n\ngo 1.19\n',
    // All of vet's analyzers would refuse it.
    'a/a.go': 'package a\n\nfunc F(n int) { n = n }\n',
    'b/b.go': 'package b\n\nimport "example.com/m/a"\n\nfunc G() { a.F(1) }\n',
  };

  test.for(['go build ./...', 'go test -race ./...'])('`%s` becomes a check that is no stricter', async (run) => {
    const box = await initialised('go', { ...module, ...workflow([run]) });
    await box.prek('run --all-files --check');
    const changed = { 'a/a.go': 'package a\n\nfunc F() {}\n' };
    expect(await commit(box, changed)).toEqual([1, expect.stringMatching(/b\.go.*too many arguments/)]);
  });

  test('a linter that compiles is enough', async () => {
    const box = await initialised('go', { ...module, ...workflow(['go test ./...', 'go vet ./...']) });
    expect(toolsIn(box).filter(({ id }) => id === 'go-vet')).toEqual([{ id: 'go-vet' }]);
  });
});

describe.runIf(has('tsc'))('an import', () => {
  const tsconfig = json({ compilerOptions: { strict: true, lib: ['es5'], types: [] } });
  const packages = (scripts = { types: 'tsc --noEmit' }) => ({
    'package.json': json({ workspaces: ['p/*'], devDependencies: { typescript: '*' } }),
    '.husky/pre-commit': 'npx lint-staged\n',
    '.lintstagedrc': json({ '*.ts': 'echo' }),
    'p/core/package.json': json({ name: 'core', scripts }),
    'p/core/tsconfig.json': tsconfig,
    'p/core/index.ts': 'export const port = 80;\n',
    'p/web/package.json': json({ name: 'web', scripts, dependencies: { core: '*' } }),
    'p/web/tsconfig.json': tsconfig,
    'p/web/index.ts': "import { port } from '../core';\nexport const next: number = port;\n",
  });

  test.for([
    ['one config', {}],
    ['nested configs', { 'p/core/.lintstagedrc': json({ '*.ts': 'true' }), 'p/web/.lintstagedrc': '{}' }],
    ['a tsc that is given names', { '.lintstagedrc': json({ '*.ts': 'tsc --noEmit --lib es5' }) }],
    ['a lint-staged that is kept', { '.husky/pre-commit': 'if false; then npx lint-staged; fi\n' }],
  ])('gains the type check that the old hooks lack, with %s', async ([, more]) => {
    const box = await initialised('tsc', { ...packages(), ...more });
    expect(box.read('prek.toml')).toContain('# Added, to stop a change that breaks other files: `tsc`.');
    expect(await commit(box, { 'p/core/index.ts': 'export const port = 81;\n' })).toContain(0);
    const changed = { 'p/core/index.ts': "export const port = '80';\n" };
    expect(await commit(box, changed)).toEqual([1, expect.stringContaining('TS2322')]);
  });

  test.for([
    ['no command runs it', packages({})],
    ['a push runs it', { '.husky/pre-push': 'npx turbo run types\n' }],
    ['a recipe runs it', { '.husky/pre-commit': 'make verify\n', Makefile: 'verify:\n\ttsc -p p/web\n' }],
    ['lint-staged runs it', { '.lintstagedrc': json({ '*.ts': "sh -c 'tsc -p p/web'" }) }],
  ])('gains none if %s', async ([, more]) => {
    const box = await initialised('tsc', { ...packages(), ...more });
    expect(box.read('prek.toml')).toMatch(/^# Imported/);
    expect(box.read('prek.toml')).not.toContain('Added');
  });
});

test.runIf(has('cargo'))('a linter that an import gains does not fix', async () => {
  const files = { 'Cargo.toml': '', 'lefthook.yml': 'commit-msg: { jobs: [{ run: "true" }] }\n' };
  const box = await initialised('cargo', { ...files, ...workflow(['cargo clippy --all-targets -- -D warnings']) });
  expect(toolsIn(box).at(-1)).toEqual({ id: 'clippy', read_only: true });
  expect(box.exists('.git/hooks/pre-commit')).toBe(true);
});
