// A pin moves only to what the real installer takes: each case updates, and then installs.
import { describe, expect, test } from 'vitest';
import { boxWithIndexes, daysAgo, installableNpmRegistry, pythonIndex, serveWheels } from './helpers/indexes.js';
import { CONFIG } from './helpers/sandbox.js';
import { has, locate, NPMS, provide, provideOnly } from './helpers/toolchains.js';

const AGES = { '1.0.0': 90, '1.1.0': 30, '1.2.0': 5, '2.0.0': 1 };
const NEWEST = '2.0.0';
const NODE_HOOK = {
  language: 'node',
  entry: `node -p '"has " + require("my-lib/package.json").version'`,
  pass_filenames: false,
};

/** The update writes `expected`, which installs. If that is not the newest release, the newest does not install. */
async function expectToKeepTo(box, hook, pinOf, { expected, why, options = [], env = {}, files = {} }) {
  const pinning = (version) => [
    {
      id: 'h',
      name: 'h',
      always_run: true,
      verbose: true,
      ...hook,
      env,
      additional_dependencies: [...options, pinOf(version)],
    },
  ];
  const { stdout } = await box.write(files).config(pinning('1.0.0')).prek('update --dependencies');
  expect(JSON.parse(box.read(CONFIG)).repos[0].hooks).toEqual(pinning(expected));
  expect((await box.stage().prek('run')).stdout).toContain(`has ${expected}`);
  if (expected === NEWEST) return expect(stdout).not.toContain('held back');
  expect(stdout).toContain(`held back my-lib \`${NEWEST}\` for ${why}`);
  await box.config(pinning(NEWEST)).stage().prek('run', 2);
}

describe.each(NPMS)('%s', (_, equip, isThere) => {
  const user = (text) => ({ '../home/.npmrc': text });
  const byAge = "npm's `min-release-age`; it is eligible from 2";
  const byDate = "npm's `before`, which allows nothing after 2";

  async function keepsTo(setting, packages = { 'my-lib': AGES }) {
    const registry = await installableNpmRegistry(packages);
    const box = equip(await boxWithIndexes({ npm_config_registry: registry.url }));
    await expectToKeepTo(box, NODE_HOOK, (version) => `my-lib@${version}`, setting);
  }

  test.runIf(isThere).each([
    [
      "the user's file, whatever the project's says",
      { files: { ...user('min-release-age=7'), '.npmrc': 'min-release-age=0' }, expected: '1.1.0', why: byAge },
    ],
    [
      '`before`, which wins within a file',
      { files: user(`before=${daysAgo(3)}\nmin-release-age=7`), expected: '1.2.0', why: byDate },
    ],
    [
      'a variable, which beats a file',
      { files: user(`before=${daysAgo(50)}`), env: { npm_config_min_release_age: '3' }, expected: '1.2.0', why: byAge },
    ],
    ['an option', { files: user('min-release-age=7'), options: ['--min-release-age', '0'], expected: NEWEST }],
    ['an exemption', { files: user('min-release-age=7\nmin-release-age-exclude=a,my-*'), expected: NEWEST }],
    [
      "another package's exemption",
      { files: user('min-release-age=7\nmin-release-age-exclude[]=other'), expected: '1.1.0', why: byAge },
    ],
  ])('keeps to %s', (_, setting) => keepsTo(setting));

  test.runIf(isThere)('passes over an exempt release whose dependency is too young', async () => {
    const packages = { 'my-lib': { ...AGES, [NEWEST]: { age: 1, dependencies: { part: '2.0.0' } } }, part: AGES };
    const files = user('min-release-age=7\nmin-release-age-exclude[]=my-lib');
    await keepsTo({ files, expected: '1.2.0', why: byAge }, packages);
  });
});

describe.runIf(has('bun'))('Bun', () => {
  const user = (text) => ({ '../home/.bunfig.toml': `[install]\nminimumReleaseAge = 604800\n${text}` });
  const why = "Bun's `minimumReleaseAge`; it is eligible from 2";

  test.each([
    ["the user's file", { files: user(''), expected: '1.1.0', why }],
    ['an option', { files: user(''), options: ['--minimum-release-age=259200'], expected: '1.2.0', why }],
    ['an exemption', { files: user('minimumReleaseAgeExcludes = ["my-lib"]'), expected: NEWEST }],
    ["none of npm's settings", { files: { '../home/.npmrc': 'min-release-age=7' }, expected: NEWEST }],
  ])('keeps to %s', async (_, setting) => {
    const { url } = await installableNpmRegistry({ 'my-lib': AGES });
    const box = provide(await boxWithIndexes({ npm_config_registry: url }), 'bun');
    await expectToKeepTo(box, { ...NODE_HOOK, language: 'bun' }, (version) => `my-lib@${version}`, setting);
  });
});

describe('Python', () => {
  const hook = { language: 'python', entry: `python -c 'import my_lib'`, pass_filenames: false };
  const pinOf = (version) => `My.Lib==${version}`;

  async function boxWithIndex(options) {
    const index = await pythonIndex({ 'my-lib': AGES }, options);
    await serveWheels(index, 'my_lib', Object.keys(AGES));
    const env = { UV_INDEX_URL: index.simple, PIP_INDEX_URL: index.simple, UV_FIND_LINKS: undefined };
    return { index, box: await boxWithIndexes(env) };
  }

  describe.runIf(has('uv'))('uv', () => {
    const user = (text) => ({ '../home/.config/uv/uv.toml': text });
    const byAge = "uv's `exclude-newer`; it is eligible from 2";
    const byDate = "uv's `exclude-newer`, which allows nothing after 2";
    const ofPackage = "uv's `exclude-newer-package`; it";

    test.each([
      [
        "the user's file, whatever the project's says",
        {
          files: { ...user('exclude-newer = "1 week"'), 'uv.toml': 'exclude-newer = "1h"' },
          expected: '1.1.0',
          why: byAge,
        },
      ],
      [
        'its pip table',
        {
          files: user(`exclude-newer = "P7D"\n[pip]\nexclude-newer = "${daysAgo(3)}"`),
          expected: '1.2.0',
          why: byDate,
        },
      ],
      [
        'a variable',
        {
          files: user('exclude-newer = "P7D"'),
          env: { UV_EXCLUDE_NEWER: daysAgo(3).slice(0, 10) },
          expected: '1.2.0',
          why: byDate,
        },
      ],
      ['an option', { env: { UV_EXCLUDE_NEWER: 'P7D' }, options: ['--exclude-newer=false'], expected: NEWEST }],
      [
        "a package's own limit",
        {
          files: user('exclude-newer-package = { MY_LIB = "3d" }'),
          env: { UV_EXCLUDE_NEWER: 'P7D' },
          expected: '1.2.0',
          why: ofPackage,
        },
      ],
      [
        "a package's option",
        {
          files: user('exclude-newer-package = { my-lib = false }'),
          options: ['--exclude-newer-package', 'my-lib=7d'],
          expected: '1.1.0',
          why: ofPackage,
        },
      ],
      [
        'an exemption',
        { files: user('exclude-newer = "7d"\nexclude-newer-package = { my-lib = false }'), expected: NEWEST },
      ],
      ["none of pip's settings", { env: { PIP_UPLOADED_PRIOR_TO: 'P7D' }, expected: NEWEST }],
    ])('keeps to %s', async (_, setting) => {
      await expectToKeepTo(provide((await boxWithIndex()).box, 'uv'), hook, pinOf, setting);
    });

    test.each([
      ['a limit', '"3 days"', { expected: '1.2.0', why: byAge }],
      ['an exemption', 'false', { expected: NEWEST }],
      ['nothing, if a variable names it too', 'false', { expected: '1.1.0', why: byAge, isNamedTwice: true }],
    ])("takes from an index's table %s", async (_, value, { isNamedTwice, ...outcome }) => {
      const { box, index } = await boxWithIndex();
      if (!isNamedTwice) box.env.UV_INDEX_URL = undefined;
      const files = user(`[[index]]\nurl = "${index.simple}/"\ndefault = true\nexclude-newer = ${value}`);
      await expectToKeepTo(provide(box, 'uv'), hook, pinOf, { files, env: { UV_EXCLUDE_NEWER: 'P7D' }, ...outcome });
    });

    test('holds what has no date, and names a limit that cannot be read', async () => {
      const { box } = await boxWithIndex({ htmlOnly: true });
      provide(box, 'uv').config([{ id: 'h', name: 'h', ...hook, additional_dependencies: [pinOf('1.0.0')] }]);
      const update = (UV_EXCLUDE_NEWER, code) => box.prek('update --dependencies', code, { env: { UV_EXCLUDE_NEWER } });
      expect((await update('P7D')).stdout).toContain("for uv's `exclude-newer`; the index gives no date for it");
      expect((await update('1 month', 1)).stderr).toContain("uv's `exclude-newer` is `1 month`, which is neither");
      expect(box.read(CONFIG)).toContain(pinOf('1.0.0'));
    });
  });

  // A venv gets the pip that came with its Python, which may predate the setting. So a newer pip is asked directly.
  describe.runIf(has('pip26'))('pip', () => {
    const byAge = "pip's `uploaded-prior-to`; it is eligible from 2";
    const byDate = "pip's `uploaded-prior-to`, which allows nothing after 2";

    test.each([
      [
        'a file',
        {
          files: { '../home/.config/pip/pip.conf': '[install]\nuploaded-prior-to = P7D' },
          expected: '1.1.0',
          why: byAge,
        },
      ],
      [
        'an option, which beats a variable',
        {
          env: { PIP_UPLOADED_PRIOR_TO: 'P7D' },
          options: [`--uploaded-prior-to=${daysAgo(3)}`],
          expected: '1.2.0',
          why: byDate,
        },
      ],
    ])('keeps to %s', async (_, { files = {}, env = {}, options = [], expected, why }) => {
      const box = provideOnly((await boxWithIndex()).box).write(files);
      box.config([{ id: 'h', name: 'h', ...hook, env, additional_dependencies: [...options, pinOf('1.0.0')] }]);
      expect((await box.prek('update --dependencies')).stdout).toContain(`held back my-lib \`${NEWEST}\` for ${why}`);
      expect(box.read(CONFIG)).toContain(pinOf(expected));
      const { all } = await box.sh(`"${locate('pip26')}" install --dry-run ${options.join(' ')} my-lib`, { env });
      expect(all).toContain(`Would install my_lib-${expected}`);
    });
  });
});
