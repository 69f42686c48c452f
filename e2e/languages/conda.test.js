// Every installer, with channels in local folders.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { has, provide, provideOnly } from '../helpers/toolchains.js';

const INSTALLERS = ['micromamba', 'mamba', 'conda', 'pixi'];
const TOOL = '#!/bin/sh\necho "$(word) [$1] in ${CONDA_PREFIX##*/}"\n';
const word = (version) => ['word', version, `#!/bin/sh\necho word-${version}\n`];

/** The URL of a channel whose packages each hold one program. */
async function channelOf(...programs) {
  const channel = new Sandbox();
  const packages = {};
  for (const [name, version, script] of programs) {
    const index = { name, version, build: '0', build_number: 0, depends: [], noarch: 'generic', subdir: 'noarch' };
    const file = `${name}-${version}-0.tar.bz2`;
    channel.write({ [`bin/${name}`]: script }, 0o755);
    channel.write({ 'info/index.json': JSON.stringify(index), 'info/files': `bin/${name}\n` });
    await channel.sh(`mkdir -p noarch; tar cjf noarch/${file} info/index.json info/files bin/${name}`, {
      reject: true,
    });
    const bytes = channel.read(`noarch/${file}`, null);
    packages[file] = { ...index, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
  }
  channel.write({ 'noarch/repodata.json': JSON.stringify({ info: { subdir: 'noarch' }, packages }) });
  return `file://${channel.root}`;
}

/** The user's own settings name this channel in place of the public ones, and keep the packages in the sandbox. */
async function condaBox(channel, options) {
  const box = await languageBox('conda', options);
  box.env.CONDA_PKGS_DIRS = box.path('../packages');
  return box.write({
    '../home/.condarc': `channels: [${channel}]\ndefault_channels: []\nnotify_outdated_conda: false\n`,
    '../home/.pixi/config.toml': `default-channels = ["${channel}"]\n`,
  });
}

describe.each(INSTALLERS)('%s', (installer) => {
  const prefix = installer === 'pixi' ? 'default' : 'env';

  test.runIf(has(installer))("adds a dependency to the repository's environment", async () => {
    const [own, users] = [await channelOf(['tool', '1', TOOL]), await channelOf(word('1'), word('2'))];
    const files = { 'environment.yml': `channels: [${own}, ${users}]\ndependencies: [tool]\n` };
    const box = await condaBox(users, { files, additional_dependencies: ['word=1'] });
    await expectToPrint(provideOnly(box, installer), `word-1 [a b.txt] in ${prefix}`);
  });

  test.runIf(has(installer))('installs the dependencies of a local hook', async () => {
    const channel = await channelOf(['tool', '1', TOOL], word('2'));
    const box = await condaBox(channel, { additional_dependencies: ['tool', 'word'] });
    await expectToPrint(provideOnly(box, installer), `word-2 [a b.txt] in ${prefix}`);
  });
});

test.runIf(has('micromamba'))('a dependency may name its channel with a flag', async () => {
  const [users, other] = [await channelOf(['tool', '1', TOOL]), await channelOf(word('3'))];
  const box = await condaBox(users, { additional_dependencies: ['-c', other, 'tool', 'word'] });
  await expectToPrint(provide(box, 'micromamba'), 'word-3 [a b.txt]');
});

test.runIf(has(...INSTALLERS)).each([
  [{}, 'micromamba'],
  [{ PRE_COMMIT_USE_MAMBA: '1' }, 'mamba'],
  [{ PREK_CONDA_INSTALLER: 'pixi', PRE_COMMIT_USE_MAMBA: '1' }, 'pixi'],
])('with %o, the installer is %s', async (env, name) => {
  const box = await condaBox(await channelOf(word('1')), { entry: 'word', additional_dependencies: ['word'] });
  const { stderr } = await provideOnly(box, ...INSTALLERS).prek('run -a -vv', 0, { env });
  expect(stderr).toMatch(new RegExp(`/${name} (create|init) `));
});
