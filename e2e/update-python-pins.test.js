import { expect, test } from 'vitest';
import { boxWithIndexes, pythonIndex } from './helpers/indexes.js';
import { CONFIG, Sandbox } from './helpers/sandbox.js';
import { serve } from './helpers/server.js';
import { upstream } from './helpers/upstream.js';

const PYTHON = 'name: h, entry: x, language: python';
const local = (pins, more = '') =>
  `repos:\n- repo: local\n  hooks:\n  - {id: h, ${PYTHON}, additional_dependencies: ${JSON.stringify(pins)}${more}}\n`;
const pinsOf = (box) => JSON.parse(/\[.*\]/.exec(box.read(CONFIG))[0]);
const basic = (login) => `Basic ${btoa(login)}`;
const TWO = { '1.0': 90, '2.0': 30 };
const TOOL = {
  '1.0': 90,
  1.9: 40,
  '1.10': 30,
  1.11: { age: 20, yanked: 'broken' },
  1.12: 2,
  '2.0rc1': 20,
  '2.0': { age: 20, python: '>=3.90' },
};

/** Whichever installer is on PATH, it is sent to the loopback index. */
const through = (url) => ({ PIP_INDEX_URL: url, UV_INDEX_URL: url });

async function boxWith(projects, options) {
  const index = await pythonIndex(projects, options);
  return { index, box: await boxWithIndexes(through(index.simple)) };
}

test('only the version changes, and --check, --dry-run and the cooldown act as for revs', async () => {
  const { box, index } = await boxWith({ 'my-tool': TOOL });
  const config = (version) =>
    `# my-tool==1.0\r\nrepos:\r\n- repo: local\r\n  hooks:\r\n  - id: h\r\n    name: h\r\n    entry: x\r\n    language: python\r\n    additional_dependencies:\r\n${[
      `my-tool==${version}  # 1.0 was fine`,
      `'My_Tool [a, b] == ${version} ; os_name != ''1.0'''`,
      `"my.tool (==${version});\r\n      os_name != \\"nt\\""`,
      ...['my-tool>=1.0', 'my-tool==1.*', 'my-tool==1.0,<2', 'my-tool@1.0.0', './my-tool==1.0'],
    ]
      .map((item) => `    - ${item}\r\n`)
      .join('')}`;
  box.write({ [CONFIG]: config('1.0'), '../home/.config/prek/prek.toml': '[update]\ncooldown_days = 7\n' });
  const { stdout } = await box.prek('update --dependencies --check', 1);
  expect(stdout).toContain('would update my-tool `1.0` -> `1.10`\n  held back my-tool `1.12` for the cooldown; it is');
  expect(stdout).toContain('passed over my-tool `2.0`, which needs Python >=3.90');
  expect(index.requests).toEqual(['/simple/my-tool/']);
  await box.prek('update --dependencies --dry-run');
  expect(box.read(CONFIG)).toBe(config('1.0'));
  await box.prek('update --dependencies');
  expect(box.read(CONFIG)).toBe(config('1.10'));
  expect((await box.prek('update --dependencies --check')).stdout).toMatch(/Nothing to update.$/);
});

test('an HTML index has no dates, so a cooldown holds the pin', async () => {
  const { box } = await boxWith({ tool: { ...TOOL, 1.13: { age: 1, yanked: true } } }, { htmlOnly: true });
  box.write({ [CONFIG]: local(['tool==1.0']) });
  const { stdout } = await box.prek('update --dependencies --cooldown-days 1');
  expect(stdout).toContain('held back tool `1.12` for the cooldown; the index gives no date for it');
  expect(pinsOf(box)).toEqual(['tool==1.0']);
  await box.prek('update --dependencies');
  expect(pinsOf(box)).toEqual(['tool==1.12']);
});

test('a pin never moves down, and one that fails stops no other', async () => {
  const { box, index } = await boxWith({
    tool: TWO,
    yanked: { '1.0': 90, '2.0': { age: 9, yanked: true } },
    early: { '1.0': 90, '2.0a1': 9, '2.0b1': 8 },
  });
  index.routes['/simple/odd/'] = (_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('[');
  const staying = ['gone==1.0', 'odd==1.0', 'yanked==2.0', 'early==2.0a1', 'tool==3.0'];
  box.write({ [CONFIG]: local([...staying, 'tool==2.0rc1']) });
  const { stderr } = await box.prek('update --dependencies', 1);
  expect(pinsOf(box)).toEqual([...staying, 'tool==2.0']);
  expect(stderr).toContain(`cannot update \`gone==1.0\`: found no release of \`gone\` at ${index.simple}\n`);
  expect(stderr).toContain('does not answer in version 1 of the simple repository API');
  expect(stderr).toContain('`yanked` stays at `2.0`, which is yanked');
});

test('a shared pin moves once, to what suits all its hooks, and stays if one is left out', async () => {
  const { box } = await boxWith({ tool: { ...TWO, '3.0': { age: 9, python: '>=3.3' } } });
  const repo = upstream([{ entry: 'x', language: 'python' }]);
  const config = (version) => `repos:
- repo: local
  hooks:
  - &first {id: a, ${PYTHON}, additional_dependencies: &all [&one tool==${version}]}
  - {<<: *first, id: b, language_version: '3.2'}
  - {id: c, ${PYTHON}, additional_dependencies: [*one]}
- {repo: ${repo.root}, rev: v1.0, hooks: [{id: h, additional_dependencies: *all}]}
`;
  box.write({ [CONFIG]: config('1.0') });
  const { all } = await box.prek('update --dependencies --repo local');
  expect(all).toBe(
    `a, b, c, h\n  tool \`1.0\` stays, since it is shared with \`${repo.root}\`, which is left out\nNothing to update.`,
  );
  expect((await box.prek('update --dependencies')).stdout.match(/updating/g)).toHaveLength(1);
  expect(box.read(CONFIG)).toBe(config('2.0'));
});

test('a pin changes in the TOML base where it is written', async () => {
  const { box } = await boxWith({ tool: TWO });
  const base = (version) =>
    `[[repos]]\nrepo = "local"\n[[repos.hooks]]\nid = "h"\nname = "h"\nentry = "x"\nlanguage = "python"\nadditional_dependencies = [\n  'tool==${version}', # why\n  """tool[x]==${version}""",\n]\n`;
  const child = 'extends: ../base.toml\nrepos: [{repo: local, hooks: [{id: h, args: [x]}]}]\n';
  box.write({ 'base.toml': base('1.0'), [CONFIG]: 'extends: base.toml\n', [`p/${CONFIG}`]: child });
  await box.prek('update --dependencies');
  expect([box.read('base.toml'), box.read(`p/${CONFIG}`)]).toEqual([base('2.0'), child]);
  expect((await box.prek('update --dependencies --check')).stdout).toBe('Every pinned dependency is up to date.');
});

test("another repository's base keeps its pins, and a personal config hides none of the team's", async () => {
  const { box } = await boxWith({ tool: TWO });
  const org = new Sandbox().write({ 'base.yaml': local(['tool==1.0']).replace('id: h', 'id: theirs') }).commit();
  org.git('tag', 'v1.0');
  const personal = (version) =>
    `[[repos]]\nrepo = "local"\nhooks = [{ id = "h", additional_dependencies = ["tool[mine]==${version}"] }]\n`;
  box.write({
    [CONFIG]: `extends: {repo: ${org.root}, rev: v1.0, path: base.yaml}\n${local(['tool==1.0'])}`,
    'prek.local.toml': personal('1.0'),
  });
  expect((await box.prek('update --dependencies')).stdout).not.toContain('theirs');
  expect([pinsOf(box), box.read('prek.local.toml')]).toEqual([['tool==2.0'], personal('2.0')]);
  expect((await box.sh('cat $(find ../store -name base.yaml)')).stdout).toContain('tool==1.0');
});

test("the hook's options and env name its index, whose password goes nowhere else", async () => {
  const { box, index: other } = await boxWith({ moved: TWO });
  const own = await pythonIndex({ tool: TWO }, { authorization: basic('me:s3cret/') });
  own.routes['/simple/moved/'] = (_, response) => response.writeHead(302, { location: `${other.simple}/moved/` }).end();
  const withLogin = (password) => own.simple.replace('//', `//me:${password}@`);
  const option = `--index-url=${withLogin('s3cret%2F')}`;
  box.write({ [CONFIG]: local([option, 'tool==1.0', 'moved==1.0', 'gone==1.0']) });
  expect((await box.prek('update --dependencies -vv', 1)).all).not.toContain('s3cret');
  expect([pinsOf(box), other.logins]).toEqual([[option, 'tool==2.0', 'moved==2.0', 'gone==1.0'], [undefined]]);

  box.write({ [CONFIG]: local(['tool==1.0'], `, env: ${JSON.stringify(through(withLogin('wr0ng')))}`) });
  const { all } = await box.prek('update --dependencies -vv', 1);
  expect(all).toContain(`cannot fetch ${own.simple}/tool/: the server answered 401`);
  expect(all).not.toContain('wr0ng');
});

test('pip takes the best of its indexes and uv the first, and neither passes over one that fails', async () => {
  const [main, extra] = [await pythonIndex({ tool: { ...TWO, '3.0': 9 } }), await pythonIndex({ tool: TWO })];
  const locked = await serve({ '/tool/': (_, response) => response.writeHead(403).end() });
  const box = await boxWithIndexes();
  const pinAfter = async (env, exitCode = 0) => {
    await box.write({ [CONFIG]: local(['tool==1.0']) }).prek('update --dependencies', exitCode, { env });
    return pinsOf(box)[0];
  };
  expect(await pinAfter({ PIP_INDEX_URL: main.simple, PIP_EXTRA_INDEX_URL: extra.simple })).toBe('tool==3.0');
  expect(await pinAfter({ UV_DEFAULT_INDEX: main.simple, UV_INDEX: extra.simple })).toBe('tool==2.0');
  expect(await pinAfter({ UV_DEFAULT_INDEX: main.simple, UV_INDEX: locked.url }, 1)).toBe('tool==1.0');
});

test('a config that is saved during the look-up is left as it is', async () => {
  const { box, index } = await boxWith({ tool: TWO });
  const [page, saved] = [index.routes['/simple/tool/'], `# saved\n${local(['tool==1.0'])}`];
  index.routes['/simple/tool/'] = (...exchange) => box.write({ [CONFIG]: saved }) && page(...exchange);
  const { all } = await box.write({ [CONFIG]: local(['tool==1.0']) }).prek('update --dependencies', 1);
  expect([all, box.read(CONFIG)]).toEqual([expect.stringContaining('changed meanwhile'), saved]);
});
