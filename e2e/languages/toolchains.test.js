// Real toolchains, served on loopback in their publishers' layouts.
import { readFileSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { archiveOf, published, sha256 } from '../helpers/releases.js';
import { serve } from '../helpers/server.js';
import { has, locate, provideOnly } from '../helpers/toolchains.js';

const TRIPLE = 'x86_64-unknown-linux-gnu';
const ask = (program, ...args) => execaSync(locate(program), args, { env: { MISE_OFFLINE: '1', CI: '1' } }).stdout;
const versionOf = (program) => /\d+\.\d+\.\d+/.exec(ask(program, '--version'))[0];
const managed = (request) => ({ language_version: { request, preference: 'only-managed' } });
const mirror = (name, { url }) => ({ PREK_NO_DOWNLOAD: undefined, [`PREK_${name}_MIRROR`]: url });

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('downloads', () => {
  test.runIf(has('node22'))('Node, whose own npm installs the hook', async () => {
    const [node, version] = [locate('node22'), `v${versionOf('node22')}`];
    const name = `node-${version}-linux-x64`;
    // Unlike the publisher's, this build has its libraries beside it.
    const libraries = ask('ldd', node).match(/\S+\/bin\/\.\.\/lib\/\S+/g) ?? [];
    const npm = dirname(dirname(realpathSync(locate('npm'))));
    const bytes = await archiveOf(
      'a.tar.gz',
      `mkdir -p ${name}/bin ${name}/lib/node_modules; cp ${node} ${name}/bin; cp -rL ${npm} ${name}/lib/node_modules
       for library in ${libraries.join(' ')}; do cp -L $library ${name}/lib; done
       for tool in npm npx; do ln -s ../lib/node_modules/npm/bin/$tool-cli.js ${name}/bin/$tool; done`,
    );
    const index = [
      { version: 'v23.1.0', lts: false },
      { version, lts: 'Jod' },
    ];
    const server = await serve({
      '/index.json': JSON.stringify(index),
      ...published(`/${version}`, `${name}.tar.gz`, bytes),
    });
    const files = {
      'package.json': '{"name": "tool", "version": "1.0.0", "bin": "tool.js"}',
      'tool.js': '#!/usr/bin/env node\nconsole.log(process.version);',
    };
    const box = provideOnly(await languageBox('node', { files, language_version: '>=22' }));
    await expectToPrint(box, version, { ...mirror('NODE', server), npm_config_offline: 'true' });
    expect(server.requests).toHaveLength(3);
  });

  test.runIf(has('go'))('Go', async () => {
    const [version, root] = ask('go', 'env', 'GOVERSION', 'GOROOT').split('\n');
    const bytes = await archiveOf(
      'a.tar.gz',
      `mkdir go; cd ${root}; cp -rL VERSION bin pkg src $OUT/repo/go; cd $OUT/repo`,
    );
    const file = {
      filename: `${version}.linux-amd64.tar.gz`,
      os: 'linux',
      arch: 'amd64',
      kind: 'archive',
      sha256: sha256(bytes),
    };
    const index = ['go9.0rc1', version].map((name) => ({ version: name, files: [file] }));
    const server = await serve({ '/?mode=json&include=all': JSON.stringify(index), [`/${file.filename}`]: bytes });
    const files = {
      'go.mod': 'module tool\ngo 1.16\n',
      'main.go': 'package main\nimport "runtime"\nfunc main() { println(runtime.GOROOT()) }',
    };
    await expectToPrint(provideOnly(await languageBox('golang', { files })), '/toolchains/go/', mirror('GO', server));
  });

  test.runIf(has('bun', 'zip'))('Bun', async () => {
    const version = versionOf('bun');
    const bytes = await archiveOf('a.zip', `mkdir bun-linux-x64; cp ${locate('bun')} bun-linux-x64`);
    const listing = `canary bun-v${version} bun-v0.8.1 bun-v99.0.0`;
    const server = await serve({ '/': listing, ...published(`/bun-v${version}`, 'bun-linux-x64.zip', bytes) });
    const box = provideOnly(await languageBox('bun', { entry: 'bun --version' }));
    await expectToPrint(box, version, mirror('BUN', server));
  });

  test.runIf(has('deno', 'zip'))('Deno', async () => {
    const [version, name] = [versionOf('deno'), `deno-${TRIPLE}.zip`];
    const server = await serve(
      published(`/v${version}`, name, await archiveOf(name, `cp ${locate('deno')} .`), `${name}.sha256sum`),
    );
    const box = await languageBox('deno', { entry: 'deno eval console.log(Deno.execPath())', ...managed(version) });
    await expectToPrint(box, '/toolchains/deno/', mirror('DENO', server));
  });

  test.runIf(has('mise'))('mise', async () => {
    const version = versionOf('mise');
    const bytes = await archiveOf('a.tar.gz', `mkdir -p mise/bin; cp ${locate('mise')} mise/bin`);
    const server = await serve(published(`/v${version}`, `mise-v${version}-linux-x64.tar.gz`, bytes));
    const box = await languageBox('mise', { entry: `sh -c 'command -v mise'`, ...managed(version) });
    await expectToPrint(box, '/toolchains/mise/', mirror('MISE', server));
  });

  test.runIf(has('uv', '/usr/bin/python3'))('uv, and Python through it', async () => {
    const version = versionOf('/usr/bin/python3');
    const [major, minor, patch] = version.split('.').map(Number);
    const name = `python${major}.${minor}`;
    const python = await archiveOf(
      'a.tar.gz',
      `mkdir -p python/bin python/lib; cp /usr/bin/${name} python/bin; ln -s ${name} python/bin/python3; cp -rL /usr/lib/${name} python/lib
       echo "build_time_vars = {'prefix': '/install'}" >python/lib/${name}/_sysconfigdata__linux_x86_64-linux-gnu.py
       sed -i '1i # system configuration generated and used by the sysconfig module' python/lib/${name}/_sysconfigdata__linux*`,
    );
    const uv = await archiveOf('a.tar.gz', `mkdir uv-${TRIPLE}; cp ${locate('uv')} uv-${TRIPLE}`);
    const server = await serve({
      '/': versionOf('uv'),
      '/python.tar.gz': python,
      ...published(`/${versionOf('uv')}`, `uv-${TRIPLE}.tar.gz`, uv, `uv-${TRIPLE}.tar.gz.sha256`),
    });
    const offer = {
      ...{ name: 'cpython', arch: { family: 'x86_64', variant: null }, os: 'linux', libc: 'gnu', major, minor, patch },
      ...{ prerelease: '', url: `${server.url}/python.tar.gz`, sha256: sha256(python), variant: null, build: '1' },
    };
    const box = await languageBox('python', {
      entry: `python -c 'import sys; print(sys.base_prefix)'`,
      ...managed(`${major}.${minor}`),
    });
    provideOnly(box).write({ '../pythons.json': JSON.stringify({ [`cpython-${version}-linux-x86_64-gnu`]: offer }) });
    const env = {
      ...mirror('UV', server),
      UV_OFFLINE: undefined,
      UV_PYTHON_DOWNLOADS_JSON_URL: box.path('../pythons.json'),
    };
    await expectToPrint(box, '/toolchains/python/', env);
  });

  // The real rustup fetches the parts, which here only hand over to the Rust of this machine.
  test.runIf(has('rustup')).each([
    ['>=1.50', '/dist', 'channel-rust-stable.toml'],
    ['nightly-2026-01-01', '/dist/2026-01-01', 'channel-rust-nightly.toml'],
  ])('rustup, and Rust %s through it', async (request, folder, manifest) => {
    const [version, sysroot] = [versionOf('rustc'), ask('rustc', '--print', 'sysroot')];
    const rustup = readFileSync(locate('rustup'));
    const server = await serve(published(`/rustup/dist/${TRIPLE}`, 'rustup-init', rustup, 'rustup-init.sha256'));
    const lines = ['manifest-version = "2"', 'date = "2026-01-01"', '[profiles]', 'minimal = ["rustc", "cargo"]'];
    for (const part of ['rustc', 'cargo', 'rust']) {
      const bytes = await archiveOf(
        'a.tar.gz',
        `mkdir -p top/${part}/bin; cd top; echo 3 >rust-installer-version; echo ${part} >components; cd ${part}
         echo file:bin/${part} >manifest.in; printf '#!/bin/sh\\nexec ${sysroot}/bin/${part} "$@"' >bin/${part}; chmod +x bin/*; cd ../..`,
      );
      server.routes[`/${part}.tar.gz`] = bytes;
      lines.push(`[pkg.${part}]`, `version = "${version}"`, `[pkg.${part}.target.${TRIPLE}]`, 'available = true');
      lines.push(`url = "${server.url}/${part}.tar.gz"`, `hash = "${sha256(bytes)}"`);
    }
    lines.push(`components = [${['rustc', 'cargo'].map((part) => `{ pkg = "${part}", target = "${TRIPLE}" }`)}]`);
    Object.assign(server.routes, published(folder, manifest, lines.join('\n'), `${manifest}.sha256`));
    const files = {
      'Cargo.toml': '[package]\nname = "tool"\nversion = "1.0.0"\n',
      'src/main.rs': 'fn main() { println!("{}", std::env::var("PATH").unwrap()); }',
    };
    const box = provideOnly(await languageBox('rust', { files, language_version: request }), 'cc', 'ld');
    await expectToPrint(box, '/toolchains/rust/', mirror('RUST', server));
  });
});
