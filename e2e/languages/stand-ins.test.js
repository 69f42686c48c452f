// These toolchains cannot be installed where the tests run, so only the commands that they are given are checked.
import { describe, expect, test } from 'vitest';
import { languageBox } from '../helpers/language.js';
import { provideOnly, standIn } from '../helpers/toolchains.js';

/** A line of sh that installs the hook's program, which logs its arguments and one variable. */
const installTool = (folder, variable) =>
  `mkdir -p "${folder}"; printf '#!/bin/sh\\necho "tool $* $%s" >>$OUT/log' ${variable} >"${folder}/tool"; chmod +x "${folder}/tool"`;

/** What was run, with the store's folders as ENV and REPO. */
async function commands(language, options, programs, env = {}) {
  const box = provideOnly(await languageBox(language, options));
  for (const [name, script] of Object.entries(programs)) standIn(box, name, `for last; do :; done\n${script}`);
  await box.prek('run -a', 0, { env });
  return box
    .takeLog()
    .map((line) =>
      line
        .replace(/\/[\w/.-]*?\/(env|repo)s\/\w+\/\w+/g, (_, kind) => kind.toUpperCase())
        .replaceAll(`${box.out}/bin/`, ''),
    );
}

describe('conda', () => {
  const options = { files: { 'environment.yml': '' }, additional_dependencies: ['-c', 'forge', 'x=1'] };
  const creates = `case "$*" in *create*) ${installTool('$last/bin', 'CONDA_PREFIX')};; esac`;

  test('creates the environment of the repository, then adds to it', async () => {
    expect(await commands('conda', options, { conda: creates })).toEqual([
      'conda --version',
      'conda env create --file environment.yml --prefix ENV/env',
      'conda install --prefix ENV/env -c forge x=1',
      'tool a b.txt ENV/env',
    ]);
  });

  test.each([
    [{}, 'micromamba'],
    [{ PRE_COMMIT_USE_MAMBA: '1' }, 'mamba'],
    [{ PREK_CONDA_INSTALLER: 'conda', PRE_COMMIT_USE_MAMBA: '1' }, 'conda'],
  ])('with %o, the installer is %s', async (env, name) => {
    const programs = { conda: creates, mamba: creates, micromamba: creates };
    expect(await commands('conda', {}, programs, env)).toContain(`${name} create --prefix ENV/env`);
  });

  test('pixi', async () => {
    const pixi = `[ $1 != init ] || { ${installTool('$last/.pixi/envs/default/bin', 'CONDA_PREFIX')}; }`;
    expect(await commands('conda', { ...options, additional_dependencies: ['x=1'] }, { pixi })).toEqual([
      'pixi --version',
      'pixi init --import environment.yml ENV/pixi',
      'pixi add --manifest-path ENV/pixi/pixi.toml x=1',
      'tool a b.txt ENV/pixi/.pixi/envs/default',
    ]);
  });
});

test('coursier', async () => {
  const options = { files: { '.pre-commit-channel/tool.json': '{}' }, additional_dependencies: ['scalafmt:3.8'] };
  const cs = `[ $1 != install ] || { ${installTool('$3', 'COURSIER_CACHE')}; }`;
  expect(await commands('coursier', options, { cs })).toEqual([
    'cs version',
    'cs install --dir ENV/bin --default-channels=false --channel REPO/.pre-commit-channel tool',
    'cs fetch scalafmt:3.8',
    'cs install --dir ENV/bin scalafmt:3.8',
    'tool a b.txt ENV/cache',
  ]);
});

describe('dart', () => {
  const dart = `case $1 in
    pub) cat pubspec.yaml >>$OUT/log; echo >>$OUT/log; mkdir .dart_tool; : >.dart_tool/package_config.json;;
    compile) ${installTool('${5%/*}', 'PUB_CACHE')};; esac`;

  test('compiles the executables of the repository', async () => {
    const files = { 'pubspec.yaml': 'name: own\nexecutables:\n  tool: main\n' };
    expect(await commands('dart', { files, additional_dependencies: ['path:^1.9', 'args'] }, { dart })).toEqual([
      'dart --version',
      'dart pub get',
      expect.stringContaining('"dependencies":{"path":"^1.9","args":"any","own":{"path":"REPO"}}'),
      'dart compile exe --packages=ENV/.dart_tool/package_config.json --output ENV/bin/tool bin/main.dart',
      'tool a b.txt ENV/cache',
    ]);
  });

  test.each([
    ['dart check.dart', 'dart --packages=ENV/.dart_tool/package_config.json check.dart a b.txt'],
    ['dart format', 'dart format a b.txt'],
  ])('%s', async (entry, command) => {
    expect((await commands('dart', { entry, additional_dependencies: ['args'] }, { dart })).at(-1)).toBe(command);
  });
});

describe('dotnet', () => {
  const dotnet = `case $1 in
    --list-sdks) printf '8.0.404 [/sdk]\\n9.0.100 [/sdk]\\n';;
    pack) mkdir "\${4#*=}"; : >"\${4#*=}/My.Tool.1.2.3-rc.1.nupkg";;
    tool) ${installTool('$4', 'DOTNET_NOLOGO')};; esac`;

  test('installs tools by name', async () => {
    const options = { additional_dependencies: ['csharpier:1.0.0'], language_version: 'net8.0' };
    expect(await commands('dotnet', options, { dotnet })).toEqual([
      'dotnet --list-sdks',
      'dotnet tool install --tool-path ENV/bin csharpier --version 1.0.0',
      'tool a b.txt 1',
    ]);
  });

  test('packs a repository that is the tool', async () => {
    const packages = 'ENV/work/source/prek-packages';
    expect((await commands('dotnet', { files: { 'tool.csproj': '' } }, { dotnet })).slice(1, 3)).toEqual([
      `dotnet pack --configuration Release --property:PackageOutputPath=${packages}`,
      `dotnet tool install --tool-path ENV/bin --configfile ${packages}/nuget.config My.Tool --version 1.2.3-rc.1`,
    ]);
  });
});

test('julia', async () => {
  const options = { files: { 'Project.toml': 'own\n' }, entry: 'run.jl --fix', additional_dependencies: ['Example'] };
  const julia = '[ "$3" != -e ] || cat "$JULIA_PROJECT/Project.toml" >>$OUT/log';
  expect(await commands('julia', options, { julia })).toEqual([
    'julia --version',
    expect.stringMatching(/^julia --startup-file=no --project=ENV -e .*Pkg\.instantiate.* -- Example$/),
    'own',
    'julia --startup-file=no --project=ENV REPO/run.jl --fix a b.txt',
  ]);
});

test('swift', async () => {
  const swift = `[ $last != --show-bin-path ] || { ${installTool('$5/release', 'NOTHING')}; echo $5/release; }`;
  expect(await commands('swift', { files: { 'Package.swift': '' } }, { swift })).toEqual([
    'swift --version',
    'swift build --configuration release --build-path ENV/build',
    'swift build --configuration release --build-path ENV/build --show-bin-path',
    'tool a b.txt ',
  ]);
});

describe('containers', () => {
  const user = `--user ${process.geteuid()}:${process.getegid()}`;
  const mount = '--volume \\S+/repo:/src:rw,Z --workdir /src';
  const answers = (info) => `[ $1 != info ] || echo '${info}'`;

  test('docker builds the image, and runs the entry in it', async () => {
    const options = { files: { Dockerfile: '' }, entry: 'lint --fix', env: { PATH: 'in side' } };
    const log = await commands('docker', options, { docker: '' });
    const [, image] = /^docker build --pull --tag (prek-\w+) --label \S+ \.$/.exec(log[1]);
    expect(log.filter((line) => line.startsWith('docker build'))).toHaveLength(1);
    expect(log.at(-1)).toMatch(
      new RegExp(
        `^docker run --rm --init ${user} ${mount} --env PATH=in side --entrypoint lint ${image} --fix a b.txt$`,
      ),
    );
  });

  test('an image that was pruned is built again', async () => {
    const log = await commands('docker', { files: { Dockerfile: '' } }, { docker: '[ $1 != image ]' });
    expect(log.filter((line) => line.startsWith('docker build'))).toHaveLength(2);
  });

  test.each([
    ['Docker', { docker: '', podman: '' }, {}, `docker run --rm --init ${user}`],
    ['rootless Docker', { docker: answers('{"SecurityOptions":["name=rootless"]}') }, {}, 'docker run --rm --init'],
    [
      'rootless Podman',
      { podman: answers('{"rootless": true}') },
      {},
      `podman run --rm --init ${user} --userns=keep-id`,
    ],
    [
      'a chosen runtime',
      { docker: '', podman: '' },
      { PREK_CONTAINER_RUNTIME: 'podman', PREK_DOCKER_NO_INIT: '1' },
      `podman run --rm ${user}`,
    ],
  ])('docker_image with %s', async (_, programs, env, start) => {
    const log = await commands('docker_image', { entry: '--entrypoint lint img:1' }, programs, env);
    expect(log.at(-1)).toMatch(new RegExp(`^${start} ${mount} --entrypoint lint img:1 a b.txt$`));
  });

  test('with no runtime, the error says what to install', async () => {
    const { stderr } = await provideOnly(await languageBox('docker_image')).prek('run -a', 2);
    expect(stderr).toMatch(/needs Docker or Podman[\s\S]*Install one/);
  });
});

test.each([
  ['swift', { additional_dependencies: ['x'] }],
  ['docker_image', { additional_dependencies: ['x'] }],
  ['perl', { language_version: '5.36' }],
  ['conda', { language_version: '24' }],
  ['rust', { shell: 'sh' }],
])('%s refuses %o', async (language, options) => {
  const { stderr } = await provideOnly(await languageBox(language, options)).prek('run -a', 2);
  expect(stderr).toMatch(new RegExp(`cannot honour \`${Object.keys(options)}\`\\s+--> \\S+yaml:\\d+:\\d+`));
});
