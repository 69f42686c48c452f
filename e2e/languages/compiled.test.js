import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { archiveOf, sha256 } from '../helpers/releases.js';
import { Sandbox } from '../helpers/sandbox.js';
import { serve } from '../helpers/server.js';
import { has, locate } from '../helpers/toolchains.js';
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

  /** Puts example.com/extra in a module proxy, and returns the variables that lead there. */
  async function publish(box, directives, sources) {
    const [module, manifest] = ['example.com/extra', `module example.com/extra\n${directives}`];
    for (const [name, text] of Object.entries({ 'go.mod': manifest, ...sources }))
      box.write({ [`../src/${module}@v1.0.0/${name}`]: text });
    box.write({
      [`../proxy/${module}/@v/list`]: 'v1.0.0\n',
      [`../proxy/${module}/@v/v1.0.0.info`]: '{"Version": "v1.0.0"}',
      [`../proxy/${module}/@v/v1.0.0.mod`]: manifest,
    });
    await box.sh(`zip -qrD ../proxy/${module}/@v/v1.0.0.zip .`, { cwd: '../src' });
    return { GOPROXY: `file://${box.out}/proxy`, GOSUMDB: 'off', GOFLAGS: '-modcacherw' };
  }

  test('installs dependencies from the module proxy', async () => {
    const box = await languageBox('golang', { entry: 'extra', additional_dependencies: ['example.com/extra@v1.0.0'] });
    await expectToPrint(box, 'fetched [a b.txt]', await publish(box, '', { 'main.go': main('fetched') }));
  });

  test('a dependency that needs a newer Go has one downloaded', async () => {
    // No newer Go can be installed here. This one is the real one with a build tag, which only claims its version.
    const newer = `#!/bin/sh
      [ $1 = env ] && echo go1.999.0 && exec dirname $(dirname $0)
      shift; exec ${locate('go')} install -tags newer "$@"`;
    const bytes = await archiveOf('a.tar.gz', `mkdir -p go/bin; echo '${newer}' >go/bin/go; chmod +x go/bin/go`);
    const file = { filename: 'go1.999.0.linux-amd64.tar.gz', os: 'linux', arch: 'amd64', kind: 'archive' };
    const index = [{ version: 'go1.999.0', files: [{ ...file, sha256: sha256(bytes) }] }];
    const { url } = await serve({ '/?mode=json&include=all': JSON.stringify(index), [`/${file.filename}`]: bytes });
    const box = await languageBox('golang', { entry: 'extra', additional_dependencies: ['example.com/extra@v1.0.0'] });
    const env = await publish(box, 'go 1.999\n', {
      'main.go': `//go:build newer\n\n${main('fetched')}`,
      'old.go': '//go:build !newer\n\npackage main\nfunc main() { missing() }\n',
    });
    expect((await box.prek('run -a', 2, { env })).stderr).toMatch(/requires go[\s\S]*found no Go for `>=1\.999`/i);
    await expectToPrint(box, 'fetched [a b.txt]', { ...env, PREK_NO_DOWNLOAD: undefined, PREK_GO_MIRROR: url });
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

  test("builds in a store that lies in the user's workspace, whose target is another machine", async () => {
    const box = await languageBox('rust', { files: crate('tool') });
    box.write({
      '.gitignore': 'store\n',
      'Cargo.toml': '[workspace]\nmembers = []\n',
      '.cargo/config.toml': '[build]\ntarget = "thumbv6m-none-eabi"\n',
    });
    await expectToPrint(box.commit(), 'tool "a b.txt"', { ...env, PREK_HOME: box.path('store') });
  });

  test.each(['nightly-2025-06-01', 'nightly-2025-06-01-x86_64-unknown-linux-gnu'])(
    "%s is the one of that name in rustup's folder",
    async (version) => {
      const box = await languageBox('rust', { entry: `sh -c 'command -v rustc'`, language_version: version });
      const install = (name) =>
        box.sh(`to=../home/.rustup/toolchains; mkdir -p $to; ln -s "$(rustc --print sysroot)" $to/${name}`, { env });
      await install('nightly-2025-07-01-x86_64-unknown-linux-gnu');
      expect((await box.prek('run -a', 2)).stderr).toContain(`found no Rust for \`${version}\``);
      await install('nightly-2025-06-01-x86_64-unknown-linux-gnu');
      await expectToPrint(box, '/nightly-2025-06-01-', { PATH: '/usr/bin:/bin' });
    },
  );

  test('a crate that needs a newer Rust has one sought', async () => {
    const files = crate('tool');
    files['./Cargo.toml'] += 'rust-version = "1.999"\n';
    const { stderr } = await (await languageBox('rust', { files })).prek('run -a', 2, { env });
    expect(stderr).toMatch(/requires rustc 1\.999[\s\S]*found no Rust for `>=1\.999`/);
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

test.runIf(has('cabal', 'ghc'))('haskell builds the repository and its dependencies', async () => {
  const program = (name, main) => ({
    [`${name}.cabal`]: `cabal-version: 2.4\nname: ${name}\nversion: 1.0\nexecutable ${name}\n  main-is: Main.hs\n  build-depends: base\n  default-language: Haskell2010\n`,
    'Main.hs': `import System.Environment\nmain = ${main}\n`,
  });
  const registry = new Sandbox().write(program('extra', 'putStr "extra "'));
  await registry.sh(
    'mkdir ../index; tar czf ../index/extra-1.0.tar.gz --transform s,^,extra-1.0/, extra.cabal Main.hs',
  );
  // A library and one of two commands have the package's name.
  const { 'tool.cabal': description, ...files } = program('tool', 'getArgs >>= print');
  const second = description.slice(description.indexOf('executable')).replace('tool', 'tool-too');
  files['tool.cabal'] = `${description}${second}library\n  default-language: Haskell2010\n`;
  const box = await languageBox('haskell', {
    files,
    entry: `sh -c 'extra; tool-too "$0"'`,
    additional_dependencies: ['extra'],
  });
  box.write({ '../home/.cabal/config': `repository here\n  url: file+noindex://${registry.out}/index\n` });
  await expectToPrint(box, 'extra ["a b.txt"]');
});
