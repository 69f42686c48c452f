import { expect, test } from 'vitest';
import { CONFIG, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { has } from './helpers/toolchains.js';

const ON_PUSH = { stdin: true, stages: ['pre-push'] };
/** Logs one line for each time that it runs. */
const reader = (id, more) =>
  shell(id, `echo ${id} $# $1$PRE_COMMIT_TO_REF $(cut -d' ' -f3 | sort) >>$OUT/log`, { ...ON_PUSH, ...more });

async function pushing(hooks) {
  const box = new Sandbox().config(hooks).commit();
  await box.sh('git init -q --bare ../remote; git remote add origin "file://$OUT/remote"; git push -q origin main');
  await box.prek('install -t pre-push');
  return box;
}

async function push(box, refs, exitCode = 0) {
  const result = await box.sh(`git push origin ${refs}`);
  expect(result.exitCode, result.all).toBe(exitCode);
  return box.takeLog();
}

test('a hook gets each push once, whatever it holds', async () => {
  const box = await pushing([spy('files'), reader('in', { files: 'never', cache: true })]);
  await box.sh('git tag v1; git branch old');
  expect(await push(box, 'v1 old')).toEqual(['in 2 origin refs/heads/old refs/tags/v1']);
  expect(await push(box, 'main')).toEqual(['in 2 origin']);
  box.write({ 'a.txt': '' }).commit();
  expect(await push(box, 'main main:new :old')).toEqual([
    ':files a.txt',
    'in 2 origin refs/heads/main refs/heads/new refs/heads/old',
    ':files a.txt',
  ]);
  expect(await push(box, ':new')).toEqual(['in 2 origin refs/heads/new']);
});

test("the pushed commit's hook comes before the work tree's, and neither's is dropped", async () => {
  const box = await pushing([]);
  box.git('checkout', '-qb', 'side');
  box
    .config([reader('both'), reader('pushed')])
    .commit()
    .git('checkout', '-q', 'main');
  box.config([shell('both', 'false', ON_PUSH), reader('here')]);
  expect(await push(box, 'side')).toEqual(['both', 'pushed', 'here'].map((id) => `${id} 2 origin refs/heads/side`));
  expect(await push(box, ':side', 1)).toEqual(['here 2 origin refs/heads/side']);
});

test('a broken config in the work tree stops no push, and the committed hooks still get it', async () => {
  const box = await pushing([spy('files', { always_run: true, stages: ['pre-push'] }), reader('in')]);
  box.git('tag', 'v1');
  box.commit().write({ [CONFIG]: 'repos: [' });
  expect(await push(box, 'main:side')).toContain('in 2 origin refs/heads/side');
  expect(await push(box, 'v1')).toEqual(['in 2 origin refs/tags/v1']);
  expect(await push(box, ':side')).toEqual(['in 2 origin refs/heads/side']);
  expect(box.read(CONFIG)).toBe('repos: [');
});

test("a deletion under a broken config is stopped by HEAD's guard, and by a config that is broken there too", async () => {
  const box = await pushing([shell('guard', '! grep -q "^(delete)"', ON_PUSH)]);
  await push(box, 'main:side');
  box.write({ [CONFIG]: 'repos: [' });
  const guarded = await box.sh('git push origin :side');
  expect([guarded.exitCode, guarded.all]).toEqual([1, expect.stringMatching(/guard\.+Failed/)]);
  const broken = await box.commit().sh('git push origin :side');
  expect([broken.exitCode, broken.all]).toEqual([1, expect.stringContaining('error:')]);
});

test('a deletion needs no config, and fetches no repository for other hooks', async () => {
  const box = await pushing([]);
  await box.sh(`git push -q origin main:a main:b; rm ${CONFIG}`);
  expect(await push(box, ':a')).toEqual([]);
  box.config([{ repo: `${box.out}/missing`, rev: 'v1.0', hooks: [{ id: 'x' }] }, reader('in')]);
  expect(await push(box, ':b')).toEqual(['in 2 origin refs/heads/b']);
});

test('a condition on the branch lets it run if it would for any ref', async () => {
  const box = await pushing([reader('in', { only_when: { branch: 'release/*' } })]);
  expect(await push(box.commit(), 'main')).toEqual([]);
  expect(await push(box.commit(), 'main main:release/1')).toHaveLength(1);
  expect(await push(box, ':release/1')).toHaveLength(1);
});

test('each hook may read all of a large input, or none', async () => {
  const hooks = ['true', 'wc -l >>$OUT/log', 'wc -l </dev/stdin >>$OUT/log'];
  const box = new Sandbox().config(hooks.map((script, i) => shell(`h${i}`, script, { stdin: true }))).commit();
  await box.prek('install -t post-rewrite');
  const input = `${'a'.repeat(40)} ${'b'.repeat(40)}\n`.repeat(50_000);
  const { exitCode } = await box.sh('.git/hooks/post-rewrite rebase', { input });
  expect([exitCode, ...box.takeLog().map(Number)]).toEqual([0, 50_000, 50_000]);
});

test('post-rewrite has input, other stages have none, and a run by hand skips the hook', async () => {
  const hook = shell('in', 'echo "$*" $(cat) >>$OUT/log', { stdin: true, files: 'txt$' });
  const box = new Sandbox().config([hook]).write({ 'a.txt': '' }).commit();
  await box.prek('install -t post-rewrite');
  const before = box.git('rev-parse', 'HEAD');
  box.git('commit', '--amend', '-m', 'other');
  expect(box.takeLog()).toEqual([`amend ${before} ${box.git('rev-parse', 'HEAD')}`]);
  expect(await box.sees('run -a')).toEqual(['a.txt']);
  expect((await box.prek('run -a --stage pre-push')).stdout).toMatch(/Skipped\n- stdin: only git/);
});

test.runIf(has('git-lfs')).for(['main', 'other'])(
  'git lfs uploads what is pushed, with %s checked out',
  async (branch) => {
    const box = await pushing([{ ...once('lfs', '', ON_PUSH), entry: 'git lfs pre-push', args: [] }]);
    await box.sh(`git branch other; git lfs install --skip-repo; echo '*.bin filter=lfs' >.gitattributes
    echo large >a.bin; git add -A; git commit -qm large; git checkout -q ${branch}`);
    await push(box, 'main');
    expect((await box.sh('find ../remote/lfs/objects -type f | xargs cat')).stdout).toBe('large');
  },
);

test.for([
  ['husky', { '.husky/pre-push': 'while read a b ref d; do echo "$1 $ref" >>$OUT/log; done\n' }],
  [
    'husky 4',
    {
      '.huskyrc.json': JSON.stringify({
        hooks: { 'pre-push': 'set -- $HUSKY_GIT_PARAMS $HUSKY_GIT_STDIN; echo $1 $5 >>$OUT/log' },
      }),
    },
  ],
  [
    'simple-git-hooks',
    {
      'package.json': JSON.stringify({ 'simple-git-hooks': { 'pre-push': 'read a b ref d; echo $1 $ref >>$OUT/log' } }),
    },
  ],
  [
    'lefthook',
    {
      'lefthook.yml': 'pre-push: {jobs: [{run: "sh refs.sh {1}", use_stdin: true}]}\n',
      'refs.sh': 'read a b ref d; echo "$* $ref" >>$OUT/log\n',
    },
  ],
])('`prek init` keeps the input of a script of %s', async ([, files]) => {
  const box = new Sandbox().write(files).commit();
  await box.sh('git init -q --bare ../remote; git remote add origin ../remote; git push -q origin main main:old');
  expect((await box.prek('init')).stdout).not.toContain('Not translated');
  expect(await push(box, ':old')).toEqual(['origin refs/heads/old']);
});

test.for([
  { '.husky/pre-push': 'read sure </dev/tty\n' },
  { '.husky/pre-push': 'exec </dev/tty\nread sure\n' },
  { '.husky/pre-commit': 'lint\nsh ask.sh\n', 'ask.sh': 'read sure </dev/tty\n' },
  { 'lefthook.yml': 'pre-commit: {jobs: [{run: lint}, {run: ask, interactive: true}]}\n' },
])('`prek init` makes what asks interactive: %j', async (files) => {
  const box = new Sandbox().write(files).commit();
  await box.prek('init');
  expect(box.read('prek.toml').match(/(interactive|stdin) = true/g)).toEqual(['interactive = true']);
});
