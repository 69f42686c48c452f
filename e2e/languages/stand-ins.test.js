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
