import { lstatSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFIG, Sandbox } from './helpers/sandbox.js';
import { MANIFEST } from './helpers/upstream.js';

const daysAgo = (days) => `GIT_COMMITTER_DATE=@${Math.floor(Date.now() / 1000) - days * 86_400}`;

/** v1.0.0, v1.1.0 and v1.2.0, tagged 60, 20 and 2 days ago on much older commits. */
async function releases() {
  const repo = new Sandbox().write({ [MANIFEST]: '- {id: h, name: h, entry: x, language: system}\n' }).stage();
  const steps = Object.entries({ 'v1.0.0': 60, 'v1.1.0': 20, 'v1.2.0': 2 });
  await repo.sh(
    steps
      .map(
        ([tag, age]) =>
          `${daysAgo(99)} git commit -q --allow-empty -m ${tag}; ${daysAgo(age)} git tag -am ${tag} ${tag}`,
      )
      .join(';'),
  );
  return repo;
}

const pinning = (repo, rev, top = '') => `${top}repos:\n- repo: ${repo.root}\n  rev: ${rev}\n  hooks: [{id: h}]\n`;
const revOf = (box, folder = '.') => /rev: (.*)/.exec(box.read(`${folder}/${CONFIG}`))[1];

test('the cooldown comes from the flag, the project or the global config, and one fetch serves all', async () => {
  const repo = await releases();
  const box = new Sandbox().write({
    [CONFIG]: pinning(repo, 'v1.0.0', 'auto_update: {cooldown_days: 30}\n'),
    [`p/${CONFIG}`]: pinning(repo, 'v1.0.0'),
    '../xdg/prek/prek.toml': '[update]\ncooldown_days = 7\n',
  });
  const { stdout, stderr } = await box.prek('auto-update -vv', 0, { env: { XDG_CONFIG_HOME: box.path('../xdg') } });
  expect([revOf(box), revOf(box, 'p'), stderr.match(/ clone /g).length]).toEqual(['v1.0.0', 'v1.1.0', 1]);
  expect(stdout).toContain(
    `held back \`v1.2.0\` for the cooldown; it is eligible from ${new Date(Date.now() + 5 * 86_400_000).getUTCFullYear()}`,
  );
  await box.prek('autoupdate --cooldown-days 0');
  expect([revOf(box), revOf(box, 'p')]).toEqual(['v1.2.0', 'v1.2.0']);
});

test("one warning tells that nested configs take what the root's cooldown holds back", async () => {
  const repo = await releases();
  const nested = { [`p/${CONFIG}`]: pinning(repo, 'v1.0.0'), [`q/${CONFIG}`]: pinning(repo, 'v1.0.0') };
  const box = new Sandbox();
  const warningsWith = async (root, flags = '') =>
    (await box.write({ ...nested, [CONFIG]: root }).prek(`update${flags}`)).stderr.match(/^warning: .*/gm);
  const cooling = (days) => `update: {cooldown_days: ${days}}\n`;
  const told = `warning: the root's \`cooldown_days\` holds back \`v1.2.0\` of \`${repo.root}\`, but \`p/${CONFIG}\` takes it; the same goes for 1 more`;
  expect(await warningsWith(pinning(repo, 'v1.0.0', cooling(7)))).toEqual([told]);
  expect([revOf(box), revOf(box, 'p'), (await box.prek('update')).stderr]).toEqual(['v1.1.0', 'v1.2.0', '']);
  expect(await warningsWith(`${cooling(7)}repos: []\n`, ' --dry-run')).toEqual([told]);
  expect(await warningsWith(pinning(repo, 'v1.0.0', cooling(1)))).toBeNull();
  expect(await warningsWith(pinning(repo, 'v1.0.0', cooling(7)), ' --cooldown-days 0')).toBeNull();
});

test('a lightweight tag is as old as its commit', async () => {
  const repo = await releases();
  repo.git('tag', 'v1.3.0');
  const box = new Sandbox().write({ [CONFIG]: pinning(repo, 'v1.0.0') });
  await box.prek('update --cooldown-days 30');
  expect(revOf(box)).toBe('v1.3.0');
});

test('freezing, stale comments, thawing and the bleeding edge', async () => {
  const repo = await releases();
  const commit = (rev) => repo.git('rev-parse', `${rev}^{}`);
  const box = new Sandbox().write({ [CONFIG]: pinning(repo, 'v1.0.0 # why') });
  await box.prek('update --freeze --exclude-tag v1.2.*');
  expect(revOf(box).replaceAll('"', '')).toBe(`${commit('v1.1.0')}  # frozen: v1.1.0 # why`);
  await box.write({ [CONFIG]: pinning(repo, `${commit('v1.2.0')} # frozen: v1.0.0`) }).prek('update --cooldown-days 7');
  expect(revOf(box)).toBe(`${commit('v1.2.0')} # frozen: v1.2.0`);
  await box.prek('update --no-freeze --cooldown-days 7');
  expect(revOf(box)).toBe('v1.2.0');
  repo.commit();
  for (const args of ['update --bleeding-edge', 'update']) await box.prek(args);
  expect(revOf(box).replaceAll('"', '')).toBe(commit('HEAD'));
});

test.each([
  [CONFIG, (url, rev) => `update: {freeze: false}\n${pinning({ root: url }, rev)}`],
  ['prek.toml', (url, rev) => `[[repos]]\nrepo = "${url}"\nrev = ${rev}\nhooks = [{ id = "h" }]\n`],
])('a frozen pin in %s stays frozen until it is thawed', async (file, config) => {
  const repo = await releases();
  const commit = (rev) => repo.git('rev-parse', `${rev}^{}`);
  const frozenAt = (rev, name = rev) => config(repo.root, `"${commit(rev)}"  # frozen: ${name} # why`);
  const box = new Sandbox().write({ [file]: frozenAt('v1.0.0') });
  const after = async (flags) => (await box.prek(`update${flags}`)) && box.read(file);
  expect((await box.prek('update --check', 1)).stdout).toContain(`-> \`${commit('v1.2.0')}\` (frozen: v1.2.0)`);
  expect([await after(''), await after(' --check')]).toEqual([frozenAt('v1.2.0'), frozenAt('v1.2.0')]);

  const untagged = repo.commit() && frozenAt('HEAD', commit('HEAD').slice(0, 12));
  expect([await after(' --bleeding-edge'), await after(' --check')]).toEqual([untagged, untagged]);
  repo.commit().git('tag', 'v1.3.0');
  expect(await after('')).toBe(frozenAt('v1.3.0'));
  expect(await after(' --no-freeze')).toBe(config(repo.root, '"v1.3.0" # why'));
});

test('a frozen pin freezes no other, and a comment beside a tag freezes nothing', async () => {
  const [a, b] = [await releases(), await releases()];
  const frozenAt = (tag) => pinning(a, `"${a.git('rev-parse', `${tag}^{}`)}" # frozen: ${tag}`);
  const second = (rev) => pinning(b, rev).replace('repos:\n', '');
  const box = new Sandbox().write({ [CONFIG]: frozenAt('v1.0.0') + second('v1.1.0 # frozen: v1.0.0') });
  await box.prek('update');
  expect(box.read(CONFIG)).toBe(frozenAt('v1.2.0') + second('v1.2.0'));
});

test('a filter that leaves out the pin moves it down, be it a tag or a commit', async () => {
  const repo = await releases();
  const commit = repo.git('rev-parse', 'v1.2.0^{}');
  const box = new Sandbox();
  for (const rev of ['v1.2.0', `${commit} # frozen: v1.2.0`, commit]) {
    const { stdout } = await box.write({ [CONFIG]: pinning(repo, rev) }).prek('update --exclude-tag v1.2.*');
    expect(revOf(box)).toMatch(rev.includes('frozen') ? /^\S{40,} # frozen: v1.1.0$/ : /^v1.1.0$/);
    expect(stdout).toContain('the tag filters leave out');
  }
  const { stdout } = await box.prek('update --include-tag v9.*');
  expect([revOf(box), stdout]).toEqual(['v1.1.0', expect.stringMatching(/no tag can take its place\nNothing to/)]);
});

test('settings and flags for a repository that is not there are pointed out', async () => {
  const repo = await releases();
  const settings = `update: {repos: {${repo.root}: {exclude_tags: x}, ${repo.root}s: {exclude_tags: x}}}\n`;
  const box = new Sandbox().write({ [CONFIG]: pinning(repo, 'v1.0.0', settings) });
  const { stderr } = await box.prek('update --repo-include-tag one=v1 --repo-exclude-tag two=v1');
  expect(stderr.match(/(?<=(repository|settings for) `)[^`]+/g)).toEqual(['one', 'two', `${repo.root}s`]);
  expect(stderr).toContain(`Did you mean \`${repo.root}\`?`);
});

test('--config needs no repository, and a run with nothing to do says so', async () => {
  const box = new Sandbox().write({ '../c.yaml': pinning(await releases(), 'v1.0.0') });
  const update = async (flags) => (await box.prek(`update --config c.yaml${flags}`, 0, { cwd: '..' })).stdout;
  expect(await update(' --cooldown-days 30')).toMatch(/held back.*\nNothing to update.$/);
  expect(await update('')).toMatch(/-> `v1.2.0`$/);
  expect([await update(''), await update(' -q')]).toEqual(['Every rev is up to date.', '']);
  expect(box.read('../c.yaml')).toContain('rev: v1.2.0');
  expect((await box.prek('update --config gone.yaml', 2, { cwd: '..' })).stderr).toContain('gone.yaml');
});

test('a commit on no branch or tag is named', async () => {
  const repo = await releases();
  const stray = repo.git('commit-tree', '-p', 'HEAD', '-m', 'fork', 'HEAD^{tree}');
  expect((await new Sandbox().write({ [CONFIG]: pinning(repo, stray) }).prek('update --dry-run')).stderr).toContain(
    'on no branch or tag',
  );
});

test('a dead repository or a lost hook fails alone', async () => {
  const [good, changed] = [await releases(), await releases()];
  changed
    .write({ [MANIFEST]: '[]\n' })
    .commit()
    .git('tag', 'v2.0.0');
  const entries = [{ root: '/nowhere' }, changed, good].map((repo) => pinning(repo, 'v1.0.0').replace('repos:\n', ''));
  const box = new Sandbox().write({ [CONFIG]: `repos:\n${entries.join('')}` });
  expect((await box.prek('update', 1)).stderr).toMatch(
    /cannot update `\/nowhere`[\s\S]*`v2.0.0` lacks the configured hook `h`/,
  );
  expect(box.read(CONFIG).match(/v1\.\d/g)).toEqual(['v1.0', 'v1.0', 'v1.2']);
});

test('--check writes nothing, and a write keeps the mode and the symlink', async () => {
  const box = new Sandbox().write({ 'real.yaml': pinning(await releases(), 'v1.0.0') }, 0o640);
  symlinkSync('real.yaml', box.path(CONFIG));
  expect([(await box.prek('update --check', 1)).stdout.includes('would update'), revOf(box)]).toEqual([true, 'v1.0.0']);
  await box.prek('update');
  expect([revOf(box), lstatSync(box.path(CONFIG)).isSymbolicLink(), statSync(box.path(CONFIG)).mode & 0o777]).toEqual([
    'v1.2.0',
    true,
    0o640,
  ]);
});

test('an anchor is not changed for a repository that is to stay', async () => {
  const [a, b] = [await releases(), await releases()];
  const text = pinning(a, '&v v1.0.0') + pinning(b, '*v').replace('repos:\n', '');
  const box = new Sandbox().write({ [CONFIG]: text });
  expect([(await box.prek(['update', '--repo', a.root], 1)).stderr.includes('anchor'), box.read(CONFIG)]).toEqual([
    true,
    text,
  ]);
  await box.prek('update');
  expect(box.read(CONFIG)).toBe(text.replace('v1.0.0', 'v1.2.0'));
});

test('an old config names migrate-config, which mends it', async () => {
  const box = new Sandbox().write({ [CONFIG]: '- repo: builtin\n  hooks: [{id: check-yaml}]\n' }).stage();
  expect((await box.prek('run -a', 2)).stderr).toContain('prek migrate-config');
  await box.prek('migrate-config');
  await box.prek('util yaml-to-toml');
  expect((await box.prek('util yaml-to-toml', 2)).stderr).toContain('--force');
  expect((await box.prek('run -a')).stdout).toContain('Passed');
});

test('init and sample-config give configs that work, and overwrite nothing', async () => {
  const box = new Sandbox().write({ 'p/a.txt': 'a \n' });
  await box.prek('init');
  await box.prek(`sample-config -f p/${CONFIG}`);
  await box.prek(`sample-config --file=p/${CONFIG}`, 2);
  expect((await box.prek('init p')).stdout).toContain('Found existing');
  expect([(await box.stage().sh('git commit -m x')).exitCode, box.read('p/a.txt')]).toEqual([1, 'a\n']);
});
