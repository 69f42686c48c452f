import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFIG, once, Sandbox, spy } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

const base = (hooks, top) => JSON.stringify({ ...top, repos: [{ repo: 'local', hooks }] }, null, 1);
const says = (word) => once('b', `echo ${word} >>$OUT/log`);
const script = (text) => `#!/bin/sh\n${text} >>$OUT/log\n`;

/** Commits and tags these files. The repository has no manifest. */
function release(files, tag = 'v1.0', repo = new Sandbox()) {
  for (const [name, text] of Object.entries(files)) repo.write({ [name]: text }, text.startsWith('#!') ? 0o755 : 0o644);
  repo.commit().git('tag', tag);
  return repo;
}
const link = (repo, path = 'base.yaml', rev = 'v1.0') => ({ repo: repo.root ?? repo, rev, path });
const extending = (target, hooks = []) =>
  new Sandbox().config(hooks, { extends: target }).write({ 'a.txt': '' }).commit();
const clones = (box) =>
  (box.exists('../store') ? readdirSync(box.path('../store'), { recursive: true }) : []).filter((path) =>
    path.endsWith('base.yaml'),
  );

test('a base is cloned once, serves every command offline, and is collected when nothing extends it', async () => {
  const org = release({ 'base.yaml': base([says('one')], { default_install_hook_types: ['pre-push'], typo: 1 }) });
  const box = extending(link('../org')).forcingShortcuts();
  symlinkSync(org.root, box.path('../org'));
  await box.prek(`validate-config --strict ${CONFIG}`);
  rmSync(box.path('../org'));
  await box.prek('cache gc');
  expect(await box.sees('run -a --strict')).toEqual(['one']);
  expect((await box.prek('list')).stdout).toContain('.:b');
  for (const command of ['install', 'prepare-hooks', 'doctor', 'graph']) await box.prek(command);
  expect([box.exists('.git/hooks/pre-push'), box.exists('.git/hooks/pre-commit')]).toEqual([true, false]);
  await box.config([]).prek('cache gc');
  expect(clones(box)).toEqual([]);
});

test('without its base, `cache gc` and completion clone nothing, and go by the config itself', async () => {
  const [org, hooks] = [
    release({ 'base.yaml': base([says('one')]) }),
    upstream([{ entry: 'true', language: 'system' }]),
  ];
  const box = new Sandbox().config([from(hooks)]).commit();
  await box.prek('run -a');
  box.config([from(hooks), { id: 'b', args: [] }, { repo: 'pinned-in-base', hooks: [{ id: 'x' }] }], {
    extends: link(org),
  });
  expect((await box.prek('cache gc')).all).not.toMatch(/warning|v1\.0/);
  expect((await box.prek('-- prek run h', 0, { env: { COMPLETE: 'fish' } })).stdout).toMatch(/^h\b/m);
  expect(clones(box)).toEqual([]);
});

test('a moved `rev` counts at once, and as a changed config', async () => {
  const org = release({ 'base.yaml': base([spy('old')]) });
  release({ 'base.yaml': base([spy('new')]) }, 'v1.1', org);
  const box = extending(link(org)).forcingShortcuts();
  expect(await box.sees('run -a')).toEqual([':old a.txt']);
  expect(await box.sees('run --changed --base HEAD')).toEqual([]);
  box.config([], { extends: link(org, 'base.yaml', 'v1.1') });
  expect(await box.sees('run --changed --base HEAD')).toEqual([':new a.txt']);
});

test('a push of another branch has the base of that branch, from the same clone', async () => {
  const org = release({ 'base.yaml': base([says('one')]) });
  const box = extending(link('../org'));
  symlinkSync(org.root, box.path('../org'));
  await box.prek('install -t pre-push --prepare-hooks');
  rmSync(box.path('../org'));
  box.git('branch', 'side');
  box.config([says('main')]).commit();
  await box.sh('git init -q --bare ../origin; git push -q ../origin side', { reject: true });
  expect(box.takeLog()).toEqual(['one']);
});

test("a hook's scripts are those of the repository that gives its `entry`", async () => {
  const hook = (id, more) => ({
    id,
    name: id,
    language: 'script',
    entry: 'say.sh',
    args: [id],
    files: 'txt$',
    ...more,
  });
  const org = release({
    'say.sh': script('echo org $1'),
    'configs/base.yaml': base([
      hook('named', { language: 'system', entry: '{hook_repo}/say.sh' }),
      hook('spread', { each: 'marker' }),
      hook('tuned'),
      hook('replaced'),
    ]),
  });
  const box = extending(link(org, 'configs/base.yaml'), [
    { id: 'tuned', args: ['mine'] },
    { id: 'replaced', entry: 'say.sh' },
  ]);
  box.write({ 'say.sh': script('echo own $1'), 'p/marker': '', 'p/b.txt': '' }, 0o755).commit();
  expect(await box.sees('run -a')).toEqual(['org mine', 'org named', 'org spread', 'own replaced']);
});

test('a cached pass does not outlive the revision of the base', async () => {
  const hook = { id: 'c', name: 'c', language: 'script', entry: 'check.sh', files: 'txt$', cache: true };
  const org = release({
    'base.yaml': base([hook]),
    'check.sh': '#!/bin/sh\n. "$(dirname "$0")/rule"\n',
    rule: 'echo ran >>$OUT/log',
  });
  release({ rule: 'exit 1' }, 'v1.1', org);
  const box = extending(link(org));
  expect([await box.sees('run -a'), await box.sees('run -a')]).toEqual([['ran'], []]);
  await box.config([], { extends: link(org, 'base.yaml', 'v1.1') }).prek('run -a', 1);
});

test('a base extends its own files and other repositories', async () => {
  const inner = release({ 'base.yaml': base([spy('inner')]) });
  const org = release({
    'a/base.yaml': base([spy('org')], { extends: ['../near.yaml', link(inner)] }),
    'near.yaml': base([spy('near')]),
  });
  const box = extending([link(org, 'a/base.yaml'), link(inner)]);
  await box.prek('run -a');
  expect(box.takeLog()).toEqual([':near a.txt', ':inner a.txt', ':org a.txt']);
});

test('faults are pointed at, and no path leaves the clone', async () => {
  const org = new Sandbox().write({ '../outside.yaml': base([]) });
  symlinkSync(org.path('../outside.yaml'), org.path('link.yaml'));
  symlinkSync(org.out, org.path('out'));
  const files = {
    'up.yaml': ['extends: ../x.yaml', /`\.\.\/x\.yaml`: it leads out of/],
    'whole.yaml': [`extends: ${org.out}/outside.yaml`, /it leads out of/],
    'through.yaml': ['extends: out/outside.yaml', /it leads out of/],
    'hooks.yaml': ['repos: [{repo: ../x, rev: v1.0, hooks: []}]', /the path `\.\.\/x` leads out of/],
    'linked.yaml': ['extends: {repo: out/repo, rev: v1.0, path: up.yaml}', /the path `out\/repo` leads out of/],
    'self.yaml': ['extends: {repo: ., rev: v1.0, path: self.yaml}', /cycle: \S+@v1\.0:self\.yaml -> \S+:self\.yaml/],
    'bad.yaml': ['files: "("', /in `\S+@v1\.0:bad\.yaml`: invalid regex/],
  };
  release(Object.fromEntries(Object.entries(files).map(([name, [text]]) => [name, text])), 'v1.0', org);
  const cases = [
    ...Object.entries(files).map(([name, [, message]]) => [link(org, name), message]),
    [link(org, 'link.yaml'), /it leads out of.*\n --> c\d+\.yaml:1:/],
    [link(org, 'a/../../outside.yaml'), /not inside its repository/],
    [link(org, `${org.out}/outside.yaml`), /not inside its repository/],
    [link(org, 'absent.yaml'), /@v1\.0` has no `absent\.yaml`/],
    [link(org, 'up.yaml', 'v9.9'), /has no revision `v9\.9`/],
    [link(`${org.out}/absent`), /cannot clone/],
    [{ repo: org.root, path: 'up.yaml' }, /`extends` lacks `rev`/],
    [{ ...link(org), ref: 'x' }, /unknown key `ref`/],
    ['https://example.invalid/base.yaml', /a table with `repo`, `rev` and `path`/],
  ];
  const names = cases.map((_, i) => `c${i}.yaml`);
  const box = new Sandbox().write(
    Object.fromEntries(cases.map(([target], i) => [names[i], JSON.stringify({ extends: target })])),
  );
  const errors = (await box.prek(['validate-config', ...names], 1)).stderr.split(/^error: /m).slice(1);
  expect(errors).toEqual(cases.map(([, message]) => expect.stringMatching(message)));
});

test('`auto-update` moves the `rev` in each spelling, and no pin inside the clone', async () => {
  const hooks = upstream([{ entry: 'true', language: 'system' }]);
  hooks.commit().git('tag', 'v2.0');
  const text = JSON.stringify({ repos: [from(hooks)] });
  const org = release({}, 'v1.1', release({ 'base.yaml': text }));
  const files = {
    [CONFIG]: `x-extends:\n  repo: ${org.root}\n  rev: 'v1.0' # ours\n  path: ./base.yaml\n`,
    'a/prek.toml': `extends = ["../empty.toml", { repo = "${org.root}", rev = "v1.0", path = "base.yaml" }]\n`,
    'b/prek.toml': `[[extends]]\nrepo = "${org.root}"\nrev  = 'v1.0'\npath = "base.yaml"\n`,
  };
  const box = new Sandbox().write({ ...files, 'empty.toml': '' }).commit();
  await box.prek('auto-update --check', 1);
  for (const flags of ['--cooldown-days 7', '--exclude-tag v1.1', `--exclude-repo ${org.root}`, `--repo ${hooks.root}`])
    expect((await box.prek(`auto-update --check ${flags}`)).stderr).toBe('');
  expect(box.git('status', '--short')).toBe('');
  await box.prek('auto-update');
  for (const [name, before] of Object.entries(files)) expect(box.read(name)).toBe(before.replace('v1.0', 'v1.1'));
  expect(clones(box).map((path) => readFileSync(box.path(`../store/${path}`), 'utf8'))).toEqual([text]);
  await box.prek(`auto-update --freeze --repo ${org.root}`);
  expect(box.read('b/prek.toml')).toMatch(new RegExp(`rev  = '${org.git('rev-parse', 'v1.1')}' +# frozen: v1\\.1\n`));

  org.git('mv', 'base.yaml', 'moved.yaml');
  release({}, 'v1.2', org);
  expect((await box.commit().prek('auto-update', 1)).stderr).toContain('`v1.2` lacks `base.yaml`');
  expect(box.git('status', '--short')).toBe('');
});

test('converting and migrating keep the base, and need no clone', async () => {
  const box = new Sandbox().write({
    [CONFIG]: 'x-extends: {repo: ../org, rev: 1.2, path: b.yaml}\ndefault_stages: [push]\n',
  });
  await box.prek('migrate-config');
  await box.prek('util yaml-to-toml');
  expect(box.read('prek.toml')).toContain(
    'x-extends = { repo = "../org", rev = "1.2", path = "b.yaml" }\ndefault_stages = ["pre-push"]',
  );
});

test('`{hook_repo}` in a condition is the clone of the base that wrote it, in any quotes', async () => {
  const run = ['{hook_repo}/yes', `{hook_repo}/yes && "{hook_repo}/yes" && '{hook_repo}/yes'`];
  const hooks = run.map((command, i) => once(`h${i}`, 'echo ran >>$OUT/log', { only_when: { run: command } }));
  const org = release({ 'base.yaml': base(hooks), yes: script('echo asked') });
  const box = extending(link(org), [{ id: 'h0', entry: 'sh' }]);
  await box.prek('run -a', 0, { env: { PREK_HOME: box.path("../it's a $store") } });
  expect(box.takeLog()).toEqual([...Array(4).fill('asked'), 'ran', 'ran']);
});
