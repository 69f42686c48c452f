import { describe, expect, test } from 'vitest';
import { boxWithIndexes, npmRegistry } from './helpers/indexes.js';
import { PNPM_ONLY } from './helpers/packages.js';
import { CONFIG } from './helpers/sandbox.js';
import { NPMS } from './helpers/toolchains.js';
import { from, upstream } from './helpers/upstream.js';

const hook = (pins, more = {}) => ({
  id: 'h',
  name: 'h',
  entry: 'x',
  language: 'node',
  additional_dependencies: pins,
  ...more,
});
const pinsOf = (box) => JSON.parse(box.read(CONFIG)).repos.flatMap(({ hooks }) => hooks[0].additional_dependencies);
const TWO = { '1.0.0': 90, '2.0.0': 30 };

async function boxWith(packages, options) {
  const registry = await npmRegistry(packages, options);
  return { registry, box: await boxWithIndexes({ npm_config_registry: registry.url }) };
}

test('a pin takes the newest release that is stable, tagged, old enough and fit for its Node.js', async () => {
  const tool = {
    '1.0.0': 90,
    '1.9.0': 40,
    '1.10.0': 30,
    '1.11.0': { age: 20, deprecated: 'broken' },
    '1.12.0': 2,
    '2.0.0-rc.1': 20,
    '2.0.0': { age: 20, engines: { node: '>=900' } },
    '3.0.0': 20,
  };
  const { box, registry } = await boxWith({ tool }, { latest: { tool: '2.0.0' } });
  const others = ['tool@^1.0.0', 'tool@1.0', 'tool', './tool@1.0.0', 'tool==1.0.0'];
  box.config([hook(['tool@1.0.0', 'other@npm:tool@1.0.0', ...others])], { update: { cooldown_days: 7 } });
  await box.prek('auto-update');
  expect(registry.requests).toEqual([]);
  const { stdout } = await box.prek('auto-update --dependencies');
  expect(pinsOf(box)).toEqual(['tool@1.10.0', 'other@npm:tool@1.10.0', ...others]);
  expect(stdout).toContain('h\n  updating tool `1.0.0` -> `1.10.0`\n  held back tool `1.12.0` for the cooldown; it is');
  expect(stdout).toContain('passed over tool `2.0.0`, which needs Node.js >=900');
});

test("scopes and tokens come from the project's .npmrc, and registries from the hook too", async () => {
  const { box, registry } = await boxWith({ open: TWO });
  const scoped = await npmRegistry({ '@acme/lint': TWO }, { authorization: 'Bearer s3cret' });
  const own = await npmRegistry({ flagged: TWO, 'by-env': TWO });
  box.write({ '.npmrc': `@acme:registry=${scoped.url}\n${scoped.url.slice(5)}/:_authToken=s3cret\n` });
  box.config([
    hook(['@acme/lint@1.0.0', 'open@1.0.0']),
    hook(['--registry', own.url, 'flagged@1.0.0']),
    hook(['by-env@1.0.0'], { env: { npm_config_registry: own.url } }),
  ]);
  const { all } = await box.prek('update --dependencies -vv');
  expect(pinsOf(box)).toEqual([
    '@acme/lint@2.0.0',
    'open@2.0.0',
    '--registry',
    own.url,
    'flagged@2.0.0',
    'by-env@2.0.0',
  ]);
  expect([...new Set([...registry.logins, ...own.logins])]).toEqual([undefined]);
  expect(all).not.toContain('s3cret');
});

test('what fails, is deprecated or has no date stays, and stops nothing else', async () => {
  const { box } = await boxWith({
    good: { '1.0.0-beta.1': 90, '1.0.0': 30 },
    dead: { '0.9.0': 99, '1.0.0': { age: 90, deprecated: 'use another' } },
    undated: { '1.0.0': {}, '2.0.0': {} },
  });
  const staying = ['gone@1.0.0', 'dead@1.0.0', 'undated@1.0.0'];
  box.config([hook([...staying, 'good@1.0.0-beta.1'])]);
  const { stdout, stderr } = await box.prek('update --dependencies --cooldown-days 7', 1);
  expect(pinsOf(box)).toEqual([...staying, 'good@1.0.0']);
  expect(stderr).toMatch(/error: cannot update `gone@1.0.0`: .*\n.*--> .pre-commit-config.yaml:\d+/);
  expect(stderr).toContain('warning: `dead` stays at `1.0.0`, which is deprecated');
  expect(stdout).toContain('held back undated `2.0.0` for the cooldown; the index gives no date for it');
});

test("a remote hook's manifest tells its language, and its rev moves in the same run", async () => {
  const { box } = await boxWith({ tool: TWO });
  const repo = upstream([{ entry: 'x', language: 'node' }]);
  repo.commit().git('tag', 'v1.1');
  box.config([from(repo, [{ id: 'h', additional_dependencies: ['tool@1.0.0'] }]), hook(['tool@1.0.0'])]);
  await box.prek(['update', '--dependencies', '--repo', repo.root]);
  expect([JSON.parse(box.read(CONFIG)).repos[0].rev, ...pinsOf(box)]).toEqual(['v1.1', 'tool@2.0.0', 'tool@1.0.0']);
});

test("a nested pin that gets past the root's cooldown is pointed out", async () => {
  const { box } = await boxWith({ tool: TWO });
  box.config([], { update: { cooldown_days: 60 } }).config([hook(['tool@1.0.0'])], { folder: 'p' });
  const { stderr } = await box.prek('update --dependencies');
  expect(stderr).toContain(`\`cooldown_days\` holds back tool \`2.0.0\`, but \`p/${CONFIG}\` takes it\n`);
});

describe.each(NPMS)('%s', (_, equip, isThere) => {
  test.runIf(isThere)('is asked in a project made for pnpm, with its .npmrc', async () => {
    const { url } = await npmRegistry({ tool: TWO });
    const box = equip(await boxWithIndexes()).config([hook(['tool@1.0.0', 'same@npm:tool@2.0.0'])]);
    box.write({ 'package.json': JSON.stringify(PNPM_ONLY), '.npmrc': `registry=${url}\n` });
    await box.prek('update --dependencies --cooldown-days 7');
    expect(pinsOf(box)).toEqual(['tool@2.0.0', 'same@npm:tool@2.0.0']);
  });
});
