import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { has } from '../helpers/toolchains.js';
import { upstream } from '../helpers/upstream.js';

describe.runIf(has('go'))('golang', () => {
  const main = (word) => `package main\nimport ("fmt"; "os")\nfunc main() { fmt.Println("${word}", os.Args[1:]) }\n`;
  const files = (version) => ({
    'go.mod': `module example.com/hook\n\ngo ${version}\n`,
    'cmd/tool/main.go': main('built'),
  });

  test('builds the repository for this machine', async () => {
    const box = await languageBox('golang', { files: files('1.16'), language_version: '>=1.16' });
    await expectToPrint(box, 'built [a b.txt]', { GOPROXY: 'off', GOOS: 'windows' });
  });

  test('installs dependencies from the module proxy', async () => {
    const box = await languageBox('golang', { entry: 'extra', additional_dependencies: ['example.com/extra@v1.0.0'] });
    const [module, manifest] = ['example.com/extra', 'module example.com/extra\n'];
    box.write({
      [`../src/${module}@v1.0.0/go.mod`]: manifest,
      [`../src/${module}@v1.0.0/main.go`]: main('fetched'),
      [`../proxy/${module}/@v/list`]: 'v1.0.0\n',
      [`../proxy/${module}/@v/v1.0.0.info`]: '{"Version": "v1.0.0"}',
      [`../proxy/${module}/@v/v1.0.0.mod`]: manifest,
    });
    await box.sh(`zip -qrD ../proxy/${module}/@v/v1.0.0.zip .`, { cwd: '../src' });
    const env = { GOPROXY: `file://${box.out}/proxy`, GOSUMDB: 'off', GOFLAGS: '-modcacherw' };
    await expectToPrint(box, 'fetched [a b.txt]', env);
  });

  test('go.mod sets the least version', async () => {
    const box = await languageBox('golang', { files: files('1.999') });
    expect((await box.prek('run -a', 2)).stderr).toMatch(/found no Go for `>=1\.999` \(found 1\./);
  });
});

describe.runIf(has('cargo'))('rust', () => {
  const env = { RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup` };
  const crate = (name, folder = '.', word = `"${name}"`) => ({
    [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n`,
    [`${folder}/src/main.rs`]: `fn main() { println!("{} {:?}", ${word}, std::env::args().nth(1).unwrap()); }`,
  });
  const useVendored = (box) =>
    box.write({
      '../home/.cargo/config.toml': `[source.crates-io]\nreplace-with = "here"\n[source.here]\ndirectory = "${box.out}/vendor"\n`,
      ...crate('word', '../vendor/word'),
      '../vendor/word/src/lib.rs': 'pub const WORD: &str = "added";',
      '../vendor/word/.cargo-checksum.json': '{"files": {}}',
    });

  test('builds the member of a workspace that has the entry', async () => {
    const workspace = '[workspace]\nmembers = ["a", "b"]\n';
    const files = { 'Cargo.toml': workspace, ...crate('broken', 'a', 'no_such_name'), ...crate('tool', 'b') };
    await expectToPrint(await languageBox('rust', { files, language_version: 'stable' }), 'tool "a b.txt"', env);
  });

  test('adds a library to the crate', async () => {
    const box = await languageBox('rust', {
      files: crate('tool', '.', 'word::WORD'),
      additional_dependencies: ['word:1.0'],
    });
    await expectToPrint(useVendored(box), 'added "a b.txt"', env);
  });

  test('installs `cli:` tools from a registry and from git', async () => {
    const { root } = upstream([], crate('other'));
    const dependencies = ['cli:word:1.0.0', `cli:file://${root}:v1.0:other`];
    const box = await languageBox('rust', {
      entry: `sh -c 'echo $(word "$0") $(other "$0")'`,
      additional_dependencies: dependencies,
    });
    await expectToPrint(useVendored(box), 'word "a b.txt" other "a b.txt"', env);
  });
});

test.runIf(has('cabal', 'ghc'))(
  'haskell builds the repository and its dependencies',
  { timeout: 300_000 },
  async () => {
    const program = (name, main) => ({
      [`${name}.cabal`]: `cabal-version: 2.4\nname: ${name}\nversion: 1.0\nexecutable ${name}\n  main-is: Main.hs\n  build-depends: base\n  default-language: Haskell2010\n`,
      'Main.hs': `import System.Environment\nmain = ${main}\n`,
    });
    const registry = new Sandbox().write(program('extra', 'putStr "extra "'));
    await registry.sh(
      'mkdir ../index; tar czf ../index/extra-1.0.tar.gz --transform s,^,extra-1.0/, extra.cabal Main.hs',
    );
    const box = await languageBox('haskell', {
      files: program('tool', 'getArgs >>= print'),
      entry: `sh -c 'extra; tool "$0"'`,
      additional_dependencies: ['extra'],
    });
    box.write({ '../home/.cabal/config': `repository here\n  url: file+noindex://${registry.out}/index\n` });
    await expectToPrint(box, 'extra ["a b.txt"]');
  },
);
