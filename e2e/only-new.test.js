// `only_new`, with hooks that grep. The known tools are in `only-new-tools.test.js`.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtin, Sandbox, shell } from './helpers/sandbox.js';
import { runIn } from './helpers/sarif.js';
import { Watcher } from './helpers/watcher.js';

const OLD = 'one\nTODO old\ntwo\n';
const GREP = '! grep -Hn TODO "$@"';
/** A line of sh that runs only in the base's copy, or only outside it. */
const onBase = (script) => `if [ -n "$PREK_COPY" ]; then ${script}; fi`;
const onJudged = (script) => `if [ -z "$PREK_COPY" ]; then ${script}; fi`;
const todo = (script = GREP, more = {}) => shell('todo', script, { files: 'txt$', only_new: true, ...more });
const counted = (more) => todo(`${onBase('echo base >>$OUT/log')}; ${GREP}`, more);
const legacy = (hook = todo(), files = {}) =>
  new Sandbox()
    .config([hook])
    .write({ 'a.txt': OLD, ...files })
    .commit();
const append = (box, text, name = 'a.txt') => box.write({ [name]: box.read(name) + text }).stage();
const news = ({ findings }) => findings.flatMap(({ file, line, is_new }) => (is_new ? `${file}:${line}` : []));

describe('which findings are old', () => {
  test('one that has moved, and the report counts it with the mended ones', async () => {
    const box = legacy(todo(), { 'b.txt': 'TODO mended\n' }).write({ 'a.txt': `zero\n${OLD}`, 'b.txt': '' });
    const { stdout } = await box.stage().prek('run');
    expect(stdout).toMatch(/Passed\n- 0 new findings, 1 old and 1 mended since HEAD$/);
    expect((await box.prek('run -v')).stdout).toContain('a.txt:3:TODO old');
    await box.prek('run --no-only-new', 1);
  });

  test('only the new one is shown, and every report tells them apart', async () => {
    const box = append(legacy(), 'TODO fresh\n');
    const { stdout } = await box.prek(
      'run --report json=../j --report sarif=../s --report github=../g --report junit=../x',
      1,
    );
    for (const text of [stdout, box.read('../g'), box.read('../x')]) {
      expect(text).toContain('TODO fresh');
      expect(text).not.toContain('TODO old');
    }
    const [hook] = JSON.parse(box.read('../j')).hooks;
    expect(hook.findings.map(({ is_new }) => is_new)).toEqual([false, true]);
    expect(hook.only_new).toEqual({ base: 'HEAD', new: 1, old: 1, mended: 0 });
    expect(runIn(box.read('../s')).results.map(({ baselineState }) => baselineState)).toEqual(['new', 'unchanged']);
  });

  test('a second copy is new, and it is the one that was added', async () => {
    expect(
      news(
        await legacy()
          .write({ 'a.txt': `TODO old\nzero\n${OLD}` })
          .stage()
          .hook('run', 1),
      ),
    ).toEqual(['a.txt:1']);
  });

  test('the same message about another line is new', async () => {
    const box = legacy(todo('grep -Hn TODO "$@" | sed "s/TODO.*/ bad/"; exit 1'));
    await box
      .write({ 'a.txt': OLD.replace('TODO', '  TODO') })
      .stage()
      .prek('run');
    await box
      .write({ 'a.txt': OLD.replace('old', 'other') })
      .stage()
      .prek('run', 1);
  });

  test.for(['run', 'run --changed --base HEAD', 'run --files docs/b.txt'])(
    'a rename keeps it old under `%s`, but a copy does not',
    async (command) => {
      const box = legacy().write({ 'docs/b.txt': `zero\n${OLD}` });
      const ready = () => (command === 'run' ? box.stage() : box);
      await ready().prek(command, 1);
      await box.sh('rm a.txt');
      await ready().prek(command);
    },
  );

  test('a builtin has old ones too, but a file that it judges as a whole is new once it changes', async () => {
    const key = `-----BEGIN ${'RSA'} PRIVATE KEY-----\n`;
    const box = new Sandbox().config([builtin('deny-pattern', { args: ['TO[D]O'] }), builtin('detect-private-key')], {
      only_new: true,
    });
    await append(box.write({ 'a.txt': OLD, key }).commit(), 'three\n').prek('run -a');
    await append(box, key, 'key').prek('run', 1);
  });

  test('a rule that its script or config turns on today finds its old faults old', async () => {
    const hook = { ...todo(), entry: 'sh lint.sh', args: [] };
    const box = legacy(hook, { 'lint.sh': 'exit 0', 'a.txt': `${OLD}FIXME\n` });
    box.write({ 'lint.sh': '! grep -Hn -e TODO -f .words "$@"', '.words': 'FIXME\n' });
    expect((await append(box, 'three\n').hook('run')).only_new).toMatchObject({ old: 2 });
  });

  test('so does one in a file that its command names, and that its filters leave out', async () => {
    const box = legacy(todo('! grep -Hn -f words "$@"'), { words: 'FIXME\n' });
    await append(append(box, 'TODO\n', 'words'), 'three\n').prek('run');
  });

  test("a source that the command names is the base's own", async () => {
    const script = 'grep -q defined "$1" || { echo "b.txt:1: undefined"; exit 1; }';
    const hook = { ...todo(), args: ['-c', script, 'sh', 'a.txt'], pass_filenames: false };
    const box = legacy(hook, { 'a.txt': 'defined\n', 'b.txt': 'use\n' });
    expect(news(await box.write({ 'a.txt': '' }).stage().hook('run', 1))).toEqual(['b.txt:1']);
  });
});

describe('the base', () => {
  const onBranch = (hook) => {
    const box = legacy(hook);
    box.git('checkout', '-qb', 'topic');
    append(box, 'TODO mine\n').commit();
    return append(box, 'three\n').commit();
  };

  test.for([
    ['run --all-files', 0],
    ['run --last-commit', 0],
    ['run --all-files --base HEAD~', 0],
    ['run --all-files --base main', 1],
    ['run --from-ref main', 1],
    ['run --changed --base main', 1],
  ])('of `%s`', async ([command, exitCode]) => {
    expect(news(await onBranch().hook(command, exitCode))).toEqual(exitCode ? ['a.txt:4'] : []);
  });

  test('is where the branch left it, whatever was mended there since', async () => {
    const box = onBranch();
    box.git('checkout', '-q', 'main');
    box.write({ 'a.txt': '' }).commit();
    expect(news(await box.hook('run --from-ref main --to-ref topic', 1))).toEqual(['a.txt:4']);
  });

  test('of a push is what the remote has, and nothing for the first', async () => {
    const box = legacy(todo(GREP, { stages: ['pre-push'] }));
    await box.prek('install -t pre-push');
    await box.sh('git init -q --bare ../remote; git remote add origin ../remote');
    const push = async (flag = '') => (await box.sh(`git push ${flag} origin main`)).exitCode;
    expect([await push(), await push('--no-verify')]).toEqual([1, 0]);
    append(box, 'three\n').commit();
    expect(await push()).toBe(0);
    append(append(box, 'TODO fresh\n').commit(), 'four\n').commit();
    expect(await push()).toBe(1);
  });

  test('must exist, and be of use', async () => {
    expect((await legacy().prek('run --base nowhere', 2)).stderr).toContain('git does not know the revision `nowhere`');
    expect((await legacy(todo(GREP, { only_new: false })).prek('run --base HEAD', 2)).stderr).toContain('`--only-new`');
  });

  test('is never the commit itself in CI without a word', async () => {
    const [box, env] = [onBranch(), { CI: 'true' }];
    expect((await box.prek('run -a', 0, { env })).stderr).toContain('whatever is committed counts as old');
    expect((await box.hook('run --changed --base topic', 1, { env })).only_new.unsure).toContain(
      'where the branch left',
    );
  });

  test('is not run for a hook that passes, nor twice on the same inputs', async () => {
    const box = legacy(counted(), { 'b.txt': '' });
    expect(await append(box, 'clean\n', 'b.txt').sees('run')).toEqual([]);
    expect(await append(box, 'three\n').sees('run')).toEqual(['base']);
    expect(await append(box, 'four\n').sees('run')).toEqual([]);
    expect(await box.sees('run --no-cache')).toEqual(['base']);
    expect(
      await box
        .config([counted({ env: { A: 'b' } })])
        .stage()
        .sees('run'),
    ).toEqual(['base']);
    expect(await append(box.commit(), 'five\n').sees('run')).toEqual(['base']);
  });

  test("touches nothing of the user's, and leaves nothing for the next", async () => {
    const harm =
      'ls >>$OUT/log; echo x | tee a.txt left node_modules/m/index.js >/dev/null; git add -A; git commit -qnm x';
    const hook = todo(`${GREP} && exit; ${onBase(harm)}; exit 1`, { findings: '^(?P<file>[^:]+):' });
    const box = legacy(hook, { '.gitignore': 'node_modules\n', 'node_modules/m/index.js': 'mine' });
    const state = async () =>
      (await box.sh('cat a.txt node_modules/m/*; git status -s; git show-ref; git ls-files -s')).stdout;
    for (const line of ['three\n', 'four\n']) {
      append(box.commit(), line).write({ 'a.txt': `${box.read('a.txt')}TODO unstaged\n` });
      const before = await state();
      expect(await box.sees('run')).toEqual(['a.txt', 'node_modules']);
      expect(await state()).toBe(before);
    }
  });

  test('is compared with untracked files without writing an object, even for a sparse index', async () => {
    const box = legacy(todo(), { 'in/b.txt': '', 'out/c.txt': '' });
    await box.sh('git sparse-checkout set --sparse-index in; git hash-object -w /dev/null');
    const before = box.git('count-objects');
    await box.write({ 'new.txt': 'fine\n' }).prek('run --files a.txt new.txt');
    expect(box.git('count-objects')).toBe(before);
  });

  test('is mended after a hook has cut it off from git', async () => {
    const box = append(legacy(todo(`${onBase('[ -e $OUT/once ] || { : >$OUT/once; rm .git; }')}; ${GREP}`)), 'three\n');
    await box.prek('run', 1);
    await box.prek('run');
  });

  test('has its submodules as they were', async () => {
    const box = legacy(todo(`${onBase('cat sub/v >>$OUT/log')}; ${GREP}`));
    await box.sh(
      'git init -q ../up; cd ../up; echo 1 >v; git add v; git commit -qm 1; cd ../repo; git submodule -q add ../up sub',
    );
    await box.commit().sh('cd sub; echo 2 >v; git commit -qam 2');
    expect(await append(box, 'three\n').sees('run')).toEqual(['1']);
    expect(await append(box.commit(), 'four\n').sees('run')).toEqual(['2']);
  });

  test('has what the user has installed now', async () => {
    const hook = todo(`${onBase('cat node_modules/m/* >>$OUT/log')}; ${GREP}`);
    const box = legacy(hook, { '.gitignore': 'node_modules\n', 'node_modules/m/v': '1\n' });
    expect(await append(box, 'three\n').sees('run')).toEqual(['1']);
    expect(await append(box.commit(), 'four\n').sees('run')).toEqual(['1']);
    expect(await append(box.write({ 'node_modules/m/v': '22\n' }).commit(), 'five\n').sees('run')).toEqual(['22']);
  });

  test('leaves no copy in the store of a CI job, and gets over a kill', async () => {
    const box = append(
      legacy(todo(`${onBase('[ -e $OUT/once ] || { : >$OUT/once; kill -9 $PPID; }')}; ${GREP}`)),
      'three\n',
    );
    box.write({ 'a.txt': 'unstaged\n' });
    expect((await box.start('run', { env: { CI: 'true' } })).signal).toBe('SIGKILL');
    await box.prek('run', 0, { env: { CI: 'true' } });
    expect(box.read('a.txt')).toBe('unstaged\n');
    expect(readdirSync(box.path('../store'), { recursive: true }).filter((name) => name.endsWith('a.txt'))).toEqual([]);
  });
});

describe('when unsure, it fails and says why', () => {
  test.for([
    ['echo out of memory; exit 1', 'without a finding'],
    ['echo "$1: bad"; exit 1', 'without a finding'],
    [`${GREP} || { echo disk full; exit 1; }`, 'it printed `disk full`'],
    [`${GREP} || { echo Found 9 errors.; exit 1; }`, 'it printed `Found 9 errors.`'],
    [`${GREP} || kill -9 $$`, 'killed by SIGKILL'],
    [`${GREP} || exit 139`, 'exit code 139'],
    [`${GREP} || { ${onJudged('exit 2')}; exit 1; }`, 'exited with 2, and on HEAD with 1'],
    [`${onBase('echo no config; exit 2')}; ${GREP}`, 'its run on HEAD cannot be used'],
    [`${GREP} || exec sleep 60`, 'it timed out', { timeout: 0.5 }],
  ])('%s', async ([script, reason, more]) => {
    const box = append(legacy(todo(script, more)), 'three\n');
    expect((await box.prek('run', 1)).stdout.replace(/\s+/g, ' ')).toContain(reason);
    await box.prek('run', 1);
  });

  test('one batch that crashes is not hidden by the old findings of another', async () => {
    const hook = todo(`[ "$1" != b.txt ] || exit 1; ${GREP}`, { pass_filenames: 1 });
    expect((await legacy(hook, { 'b.txt': '' }).hook('run -a', 1)).only_new.unsure).toContain('without a finding');
  });

  test('a count is accounted for, and so is a line that the regex takes without a file', async () => {
    await legacy(todo(`${GREP} || { echo "Found 1 error in 1 file."; exit 1; }`)).prek('run -a');
    const findings = String.raw`^(?P<file>[^:]+):(?P<line>\d+):|^Linting`;
    await legacy(todo(`echo Linting; ${GREP}`, { findings })).prek('run -a');
  });
});

describe('with the other features', () => {
  const fixing = `sed -i.bak s/typo/word/ "$@"; rm ./*.bak; ${GREP}`;

  test('a change to a file still fails, unless it is staged', async () => {
    const box = append(legacy(todo(fixing)), 'typo\n');
    expect(await box.hook('run', 1)).toMatchObject({ modified_files: ['a.txt'], only_new: { new: 0, old: 1 } });
    await append(box, 'typo\n').prek('run --stage-fixes');
    expect(box.git('show', ':a.txt')).toBe(`${OLD}word\nword`);
  });

  test('such a pass is never cached as a plain one', async () => {
    const box = append(legacy(todo(GREP, { only_new: false, cache: true, read_only: true })), 'three\n');
    await box.prek('run --only-new');
    await box.prek('run', 1);
  });

  test('it ends no run under `fail_fast` or `stop_on_error`, and only a new finding warns', async () => {
    const hooks = [
      todo(GREP, { fail_fast: true, stop_on_error: true }),
      todo(GREP, { id: 'soft', severity: 'warning' }),
    ];
    const box = append(legacy().config(hooks), 'three\n');
    expect((await box.prek('run')).stdout.match(/Passed/g)).toHaveLength(2);
    expect((await append(box, 'TODO fresh\n').prek('run soft')).stdout).toContain('Warning');
  });

  test('a partly staged file is judged as it is staged', async () => {
    const box = append(legacy(), 'three\n').write({ 'a.txt': `TODO draft\n${OLD}` });
    await box.prek('run');
    await box.stage().write({ 'a.txt': OLD }).prek('run', 1);
    expect(box.read('a.txt')).toBe(OLD);
  });

  test('`each`, `scope: project` and shards: each folder has its base, and a new one has none', async () => {
    const hook = todo('! grep -Hn TODO *.txt', { each: 'marker', scope: 'project' });
    const box = legacy(hook, { 'p/marker': '', 'p/a.txt': OLD, 'q/marker': '', 'q/a.txt': OLD, 'q/b.txt': '' });
    append(append(box, 'three\n', 'p/a.txt'), 'three\n', 'q/b.txt');
    for (const shard of ['1/2', '2/2'])
      expect((await box.hook(`run --shard ${shard}`)).only_new).toMatchObject({ old: 1 });
    const { stderr } = await box.write({ 'r/marker': '', 'r/a.txt': 'TODO fresh\n' }).stage().prek('run --only-new', 1);
    expect(stderr).toMatch(/× r:todo +1 new finding\n.*run r:todo --only-new/s);
  });

  test('the watcher passes an old finding, and the commit finds its base known', async () => {
    const box = legacy(counted({ read_only: true }));
    const watcher = new Watcher(box);
    try {
      await watcher.settles();
      box.write({ 'a.txt': `zero\n${OLD}` });
      expect(await watcher.settles(/Passed todo/)).toContain('1 old');
      box.write({ 'a.txt': `TODO fresh\n${OLD}` });
      expect(await watcher.settles(/Failed todo/)).not.toContain('TODO old');
    } finally {
      await watcher.stop();
    }
    expect(
      await box
        .write({ 'a.txt': `zero\n${OLD}` })
        .stage()
        .sees('run'),
    ).toEqual(['base']);
  });
});
