import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { manifest, packages, whole } from './helpers/packages.js';
import { distinct, edgesIn, REPORTED_EDGES } from './helpers/reported-edges.js';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide } from './helpers/toolchains.js';

const edgesOf = async (box) => edgesIn((await box.prek('graph --output-format json')).stdout);

describe('prek graph', () => {
  const workspace = () =>
    packages()
      .write({ 'proto/p.txt': '' })
      .config([], { folder: 'packages/lone', depends_on: ['../../proto'] })
      .config([]);

  test('shows the edges of manifests and of depends_on, the same from any folder', async () => {
    const box = workspace();
    const text =
      '.\npackages/cli\n  -> packages/web\npackages/core\npackages/lone\n  -> proto\npackages/web\n  -> packages/core\nproto';
    expect((await box.prek('graph')).stdout).toBe(text);
    expect((await box.prek('graph', 0, { cwd: 'packages/web' })).stdout).toBe(text);
  });

  test('needs no config, and tells what it cannot read', async () => {
    const box = packages().write({ 'packages/core/package.json': '{\n"name": "@x/core",\n}' });
    const { stdout, stderr } = await box.prek('graph --output-format json');
    expect(stderr).toContain('packages/core/package.json:2:18');
    expect(JSON.parse(stdout).folders.slice(2)).toEqual([
      { path: 'packages/core', dependencies: [], unreadable: true },
      { path: 'packages/lone', dependencies: [], unreadable: false },
      { path: 'packages/web', dependencies: ['packages/core'], unreadable: false },
    ]);
  });

  test('excuses a broken manifest that is hidden, unless a package needs it', async () => {
    const box = workspace().write({ '.prekignore': 'fixtures/\ncore/\n', 'fixtures/package.json': '{' });
    expect((await box.prek('graph')).all).not.toMatch(/warning|unreadable/);
    const { stdout } = await box.write({ 'packages/core/package.json': '{' }).prek('graph');
    expect(stdout.match(/.*unreadable/g)).toEqual(['packages/core (unreadable']);
  });

  test('keeps names as text', async () => {
    const box = new Sandbox().write({
      'package.json': '{"workspaces": ["*"]}',
      'a"]\n<b>`%%#x;/package.json': manifest('odd', 'end'),
      'end/package.json': manifest('end'),
    });
    expect((await box.prek('graph --output-format mermaid')).stdout.split('\n')).toEqual([
      'flowchart LR',
      '  n0["."]',
      '  n1["a#34;#93;#10;#60;b#62;#96;#37;#37;#35;x#59;"]',
      '  n2["end"]',
      '  n1 --> n2',
    ]);
    expect((await box.prek('graph')).stdout).toContain('a"]\\x0a<b>');
  });

  test('refuses another format', async () => {
    expect((await packages().prek('graph --output-format dot', 2)).stderr).toContain('`mermaid`');
  });
});

describe('the graph is what the package manager reports', () => {
  async function compare(tool, files, locking, count) {
    const box = provide(new Sandbox(), tool).write(files).stage();
    box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`;
    const ours = await edgesOf(box);
    const { exitCode, all } = await box.sh(locking);
    expect(exitCode, all).toBe(0);
    expect(ours).toEqual(distinct(await REPORTED_EDGES[tool](box)));
    expect(ours).toHaveLength(count);
  }
  const node = (folder, name, more) => ({
    [`${folder}/package.json`]: JSON.stringify({ name, version: '1.0.0', ...more }),
  });

  test.runIf(has('npm'))('npm', () => {
    const files = {
      ...node('.', 'top', { workspaces: { packages: ['./libs/*/', 'apps/**', '!libs/old'] } }),
      ...node('libs/a', '@x/a'),
      ...node('libs/old', '@x/a'),
      ...node('libs/unnamed', undefined, { peerDependencies: { '@x/a': '^1' } }),
      ...node('apps/deep/b', 'b', { devDependencies: { unnamed: '*' }, optionalDependencies: { '@x/a': '1.0.0' } }),
      ...node('apps/c', 'c', { dependencies: { b: '', other: 'file:../../vendor/d' } }),
      ...node('vendor/d', 'd'),
    };
    return compare('npm', files, 'npm install --package-lock-only --offline --ignore-scripts --no-audit', 5);
  });

  test.runIf(has('pnpm'))('pnpm', () => {
    const files = {
      'pnpm-workspace.yaml': "packages:\n  - libs/**\n  - '!**/test/**'\noverrides:\n  forked: link:vendor/fork\n",
      ...node('.', 'top', { devDependencies: { a: 'workspace:*' } }),
      ...node('libs/a', 'a', { dependencies: { forked: '^2' } }),
      ...node('libs/a/test', 'a'),
      ...node('libs/b', '@x/b', { dependencies: { renamed: 'workspace:a@*' } }),
      ...node('libs/c', 'c', { devDependencies: { '@x/b': 'workspace:^', byPath: 'workspace:../a' } }),
      ...node('libs/d', 'd', {
        optionalDependencies: { c: 'workspace:~1.0.0' },
        dependencies: { e: 'link:../../vendor/e' },
      }),
      ...node('vendor/e', 'e'),
      ...node('vendor/fork', 'forked'),
    };
    return compare('pnpm', files, 'pnpm install --lockfile-only --offline --ignore-scripts', 7);
  });

  test.runIf(has('pnpm'))('pnpm, with its other manifests and packageExtensions', () => {
    const files = {
      'pnpm-workspace.yaml':
        "packages: [libs/*]\npackageExtensions:\n  c:\n    dependencies: {b: 'workspace:*', e: 'link:../e'}\n",
      ...node('.', 'top'),
      'libs/a/package.json5': '{name: "a", version: "1.0.0"}',
      'libs/b/package.yaml': 'name: b\nversion: 1.0.0\ndependencies:\n  a: workspace:*\n',
      ...node('libs/c', 'c'),
      ...node('libs/e', 'other'),
    };
    return compare('pnpm', files, 'pnpm install --lockfile-only --offline --ignore-scripts', 3);
  });

  test.runIf(has('uv', 'python3'))('uv', () => {
    const project = (folder, name, rest = '') => ({
      [`${folder}/pyproject.toml`]: `[project]\nname = "${name}"\nversion = "1"\n${rest}\n`,
    });
    const files = {
      ...project('libs/a', 'Lib_A'),
      ...project('libs/old', 'lib-a'),
      ...project('libs/b', 'b', 'optional-dependencies.more = ["lib.a>=1; os_name != \'x\'"]'),
      ...project(
        'libs/c',
        'c',
        'dependencies = ["b[more]"]\n[dependency-groups]\ntest = ["d; os_name != \'x\'"]\nall = [{include-group = "test"}]\n[tool.uv.sources]\nb.workspace = true\nd = [{path = "../../vendor/d", marker = "os_name != \'x\'"}]',
      ),
      ...project('vendor/d', 'd'),
      'pyproject.toml':
        '[tool.uv]\nworkspace = {members = ["libs/*"], exclude = ["libs/old"]}\nsources.lib-a.workspace = true\n',
    };
    return compare('uv', files, 'uv lock --offline', 3);
  });

  test.runIf(has('cargo'))('cargo', () => {
    const crate = (name, rest = '') => ({
      [`crates/${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "1.0.0"\n${rest}\n`,
      [`crates/${name}/src/lib.rs`]: '',
    });
    const files = {
      'Cargo.toml':
        '[workspace]\nmembers = ["crates/*"]\n[workspace.dependencies]\nfirst = {package = "a", path = "crates/a"}\nb.path = "crates/b"\n',
      ...crate('a', '[dependencies]\nd = "1"'),
      ...crate('b', '[dependencies]\nfirst.workspace = true'),
      ...crate(
        'c',
        '[dev-dependencies.other]\npackage = "a"\npath = "../a"\n[build-dependencies]\nb = {workspace = true}',
      ),
      ...crate('d', '[target.\'cfg(windows)\'.dev-dependencies]\nc = {path = "../c/"}'),
    };
    return compare('cargo', files, 'true', 4);
  });

  test.runIf(has('go'))('go', () => {
    const module = (name, rest, imports = '', file = 'x.go') => ({
      [`${name}/go.mod`]: `module x.test/${name} // a comment\ngo 1.18\n${rest}\n`,
      [`${name}/${file}`]: `package x\n${imports}\n`,
    });
    const files = {
      'go.work': 'go 1.18\nuse (\n\t./a\n\t"./a/inner"\n\t./b\n)\nuse ./c\nreplace x.test/fork => ./fork\n',
      ...module('a', ''),
      ...module('a/inner', 'require x.test/fork v1.0.0', 'import _ "x.test/fork"'),
      ...module('b', '', 'import (\n\t"fmt"\n\tother "x.test/a/inner" // Never required.\n)', 'x_test.go'),
      ...module(
        'c',
        'require (\n\tx.test/d v0.0.0\n)\nreplace x.test/d v0.0.0 => ../d',
        'import "x.test/d"\nimport /* For its names. */ . "x.test/a"',
      ),
      'd/go.mod': 'module x.test/d\n',
      'd/x.go': 'package x\n',
      'fork/go.mod': 'module x.test/fork\n',
      'fork/x.go': 'package x\n',
    };
    return compare('go', files, 'true', 4);
  });
});

test("a Go import counts across a sparse checkout, whatever git's settings for grep", async () => {
  const box = new Sandbox().config([whole({ each: 'go.mod', files: 'go$' })]);
  box.write({ 'go.work': 'use (\n./a\n./b\n./c\n./lone\n)\n' });
  for (const [name, imported] of Object.entries({ a: 'fmt', b: 'x/a/sub', c: 'x/b', lone: 'x/ab' }))
    box.write({ [`${name}/go.mod`]: `module x/${name}\n`, [`${name}/x.go`]: `package x\r\nimport "${imported}"\r\n` });
  await box.commit().sh(`git sparse-checkout set a c lone; echo >>a/x.go
    for key in grep.lineNumber grep.column submodule.recurse; do git config $key true; done; git config color.ui always`);
  expect(await box.stage().sees('run')).toEqual(['a 0', 'c 0']);
});
