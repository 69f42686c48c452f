// Work that a run spares itself must never show in its outcome.
import { chmodSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, CONFIG, isRunning, once, Sandbox } from './helpers/sandbox.js';

describe.concurrent('a commit that builtins alone check', () => {
  const arrange = (context) => {
    const box = new Sandbox(context).config([builtin('trailing-whitespace')]);
    box.config([builtin('check-json')], { folder: 'sub' });
    return box.write({ 'a.txt': 'a\n', 'other.txt': 'o\n' }).commit();
  };

  test('leaves other files where they are, and never compares the whole tree', async (context) => {
    const box = arrange(context).write({ 'a.txt': 'b \n' }).stage().write({ 'other.txt': 'unstaged \n' });
    expect((await box.prek('run -vv', 1)).stderr).not.toContain('diff-files');
    expect([box.read('a.txt'), box.read('other.txt')]).toEqual(['b\n', 'unstaged \n']);
  });

  test('still sees only the staged part of a file', async (context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage().write({ 'sub/a.json': '{}\n' });
    await box.prek('run', 1);
    expect(box.read('sub/a.json')).toBe('{}\n');
  });

  test.for([
    ['edited', (box) => box.config([], { folder: 'sub' })],
    ['deleted', (box) => rmSync(box.path(`sub/${CONFIG}`))],
    ['made executable', (box) => chmodSync(box.path(`sub/${CONFIG}`), 0o755)],
  ])('still refuses a config that was %s but not staged', async ([, change], context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage();
    change(box);
    expect((await box.prek('run', 2)).stderr).toContain('not staged');
  });
});

describe.skipIf(process.platform !== 'linux').concurrent('a run with so many hooks that deputies start them', () => {
  const after = (...hooks) => [...times(30, (i) => once(`h${i}`, 'true')), ...hooks];
  const parent = once('parent', 'ps -ww -o args= -p $PPID >$OUT/parent');
  const program = (id, entry) => once(id, '', { entry, args: [] });

  /** The report of these hooks, which must be the same whoever starts them. */
  async function reportOf(box, hooks, flags = '', options = {}) {
    box.config(after(...hooks, parent)).commit();
    const long = await box.prek(`run -aq${flags}`, 1, options);
    const wasDelegated = box.read('../parent').includes('prek-deputy');
    const short = await box.prek(`run -aq${flags} ${hooks.map(({ id }) => id).join(' ')}`, 1, options);
    expect(long.stdout).toBe(short.stdout);
    return { report: long.stdout, wasDelegated };
  }

  test.for(['never', 'always'])('reports as a short one does, with --color=%s', async (color, context) => {
    const box = new Sandbox(context).write({ 'orphan.sh': '#!/no/such/interpreter\n' }, 0o755).write({ data: 'x\n' });
    const hooks = [
      once('loud', 'echo "out $A"; echo err >/dev/stderr; cat; exit 3', { env: { A: 'é "x"' } }),
      once('killed', 'kill -KILL $$'),
      once('lookalike', 'exit 137'),
      once('missing-inside', 'echo ran >>$OUT/log; no-such-program'),
      program('absent', 'no-such-program'),
      program('orphan', './orphan.sh'),
      program('data', './data'),
      program('flag', '-l'),
      program('keyword', 'exit 0'),
    ];
    const { report, wasDelegated } = await reportOf(box, hooks, ` --color=${color}`);
    expect(wasDelegated).toBe(true);
    expect(report).toMatch(/out é "x"\s+err.*SIGKILL.*137.*not found.*missing interpreter.*not executable/s);
    expect(report).toMatch(/`-l` not found.*`exit` not found/s);
    expect(box.takeLog()).toEqual(['ran', 'ran']);
  });

  const SHOW = `const { PREK_LINEAGE, SHLVL, _, ...env } = process.env;
    console.log(JSON.stringify([process.argv.slice(1), process.cwd(), Object.entries(env).sort()])); process.exit(1)`;

  test.for([
    [{ OLDPWD: '/before', EMPTY: '' }, true],
    [{ 'INPUT_A-B': 'dashed' }, false],
    [{ IFS: ':', OPTIND: '5' }, false],
  ])('keeps words and variables as they are, with %j', async ([env, delegates], context) => {
    const odd = ["it's", '$(touch pwned)', '`a` * ~ \\', 'two\nlines', '#', 'a=b'];
    const box = new Sandbox(context).write(Object.fromEntries(odd.map((name) => [name, 'x\n'])));
    const show = { entry: 'node', args: ['-e', SHOW, '--', '', ...odd], pass_filenames: true, require_serial: true };
    const hooks = [once('with', '', { ...show, env: { ODD: odd.join(), EMPTY: 'full' } }), once('without', '', show)];
    const { report, wasDelegated } = await reportOf(box, hooks, '', { env });
    expect(wasDelegated).toBe(delegates);
    expect(report.match(/"ODD"/g)).toHaveLength(1);
    expect(box.exists('pwned')).toBe(false);
  });

  test.for([
    ['SIGTERM', 143, 1],
    ['SIGINT', 130, -1],
  ])('ends the hook and the deputy on %s', async ([signal, exitCode, sign], context) => {
    const script = 'trap "" TERM INT; echo $$ $PPID >$OUT/pids; touch $OUT/started; exec env -i sleep 60';
    const box = new Sandbox(context).config(after(once('stubborn', script))).commit();
    const running = box.start('run', { detached: true });
    await box.reached('started');
    // As a terminal does, Ctrl-C goes to the whole group.
    process.kill(sign * running.pid, signal);
    expect((await running).exitCode).toBe(exitCode);
    expect(box.read('../pids').trim().split(' ').filter(isRunning)).toEqual([]);
  });

  test('fails a hook whose deputy is killed, and goes on', async (context) => {
    const hooks = after(once('rude', 'kill -KILL $PPID'), once('next', 'echo ran >>$OUT/log'));
    const box = new Sandbox(context).config(hooks).commit();
    expect((await box.prek('run -q', 1)).stdout).toMatch(/^rude\.+Failed.*SIGKILL\.\s*$/s);
    expect(box.takeLog()).toEqual(['ran']);
  });
});

describe.concurrent('projects whose hooks end together', () => {
  const names = times(6, (i) => `p${i}`);

  function arrange(context, filesEach, hooksOf) {
    const box = new Sandbox(context).config([once('root', 'true')]);
    for (const folder of names) {
      box.config(hooksOf(folder), { folder });
      box.write(Object.fromEntries(times(filesEach, (i) => [`${folder}/f${i}`, 'old\n'])));
    }
    return box.commit();
  }

  // Only in a large tree do they share git's answers.
  test.for([
    ['run -a', 520],
    ['run', 520],
    ['run -a', 5],
  ])('blame each change on the hook that made it: `%s`, %i files each', async ([command, filesEach], context) => {
    const box = arrange(context, filesEach, (folder) => [
      once('quiet', 'true'),
      once('edit', folder === 'p1' || folder === 'p5' ? 'echo new >f1' : 'touch f1'),
      once('after', 'true'),
      once('revert', 'echo old >f1'),
      once('again', folder === 'p1' ? 'echo new >f1' : folder === 'p2' ? 'rm f2' : 'true'),
      once('stage', folder === 'p3' ? 'echo new >f3; git add f3' : 'true'),
      once('unstage', folder === 'p3' ? 'echo old >f3' : 'true'),
      once('create', folder === 'p3' ? 'echo made >made; git add made' : 'true'),
      once('rewrite', folder === 'p3' ? 'echo remade >made' : 'true'),
      once('add', folder === 'p3' ? 'git add made' : 'true'),
      once(
        'reset',
        folder === 'p3' ? 'git update-index --cacheinfo 100644 $(git rev-parse HEAD:p3/f0) p3/made' : 'true',
      ),
    ]);
    const { stdout } = await box.prek(command, 1);
    const failures = stdout
      .split(/^[✓×] /m)
      .flatMap((section) => [...section.matchAll(/(\w+)\.+Failed/g)].map(([, id]) => `${section.slice(0, 2)} ${id}`));
    expect(failures).toEqual(['p1 edit', 'p1 again', 'p2 again', 'p3 unstage', 'p3 rewrite', 'p5 edit']);
  });
});
