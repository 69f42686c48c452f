import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { awaitFile, builtin, isRunning, once, Sandbox, shell, spy } from './helpers/sandbox.js';

const meets = (own, other, more) => once(own, `touch $OUT/${own}; ${awaitFile(other)}`, more);
const exclusive = 'mkdir $OUT/busy && sleep 0.1 && rmdir $OUT/busy';
const logs = (id, more) => once(id, `echo ${id} >>$OUT/log`, more);

describe('scheduling', () => {
  test('priorities order the groups, and one group runs together', async () => {
    const hooks = [
      logs('late', { priority: 'last' }),
      meets('a', 'b', { priority: 5 }),
      meets('b', 'a', { priority: 5 }),
      logs('early', { priority: 0 }),
    ];
    const box = new Sandbox().config(hooks, { priorities: { last: 9 } });
    await box.prek('run -a');
    expect(box.takeLog()).toEqual(['early', 'late']);
  });

  test('a project waits for its own descendants only', async () => {
    const box = new Sandbox().config([logs('root')]).config([meets('a', 'b')], { folder: 'web' });
    expect(await box.config([meets('b', 'a')], { folder: 'x/y/z' }).sees('run -a')).toEqual(['root']);
  });

  test.each([{ PREK_CONCURRENT_HOOKS: '1', PREK_CONCURRENT_BATCHES: '1' }, { PREK_NO_CONCURRENCY: '1' }])(
    '%j holds',
    async (env) => {
      const hooks = times(2, (i) => shell(`h${i}`, exclusive, { priority: 0, pass_filenames: 1 }));
      const box = new Sandbox().config(hooks).config(hooks, { folder: 'a' }).config(hooks, { folder: 'b' }).commit();
      expect((await box.prek('run -a', 0, { env })).stdout.match(/Passed/g)).toHaveLength(6);
    },
  );

  test('require_serial keeps batches apart', async () => {
    const box = new Sandbox().config([
      shell('h', `${exclusive} && echo $# >>$OUT/log`, { pass_filenames: 2, require_serial: true }),
    ]);
    expect(await box.write({ a: '', b: '', c: '', d: '' }).commit().sees('run -a')).toEqual(['1', '2', '2']);
  });

  test('fail_fast ends its project and cancels the shallower ones', async () => {
    const box = new Sandbox()
      .config([logs('root')])
      .config([logs('shallow')], { folder: 'c' })
      .config([logs('sibling')], { folder: 'a/c' });
    box.config([once('bad', 'sleep 0.2; false'), logs('later')], { folder: 'a/b', fail_fast: true });
    await box.prek('run -a', 1);
    expect(box.takeLog()).toEqual(['sibling']);
    await box.prek('run -a --no-fail-fast', 1);
    expect(box.takeLog().sort()).toEqual(['later', 'root', 'shallow', 'sibling']);
  });
});

describe('processes', () => {
  test('shell, env, {hook_repo} and the variables of a stage', async () => {
    const entry = 'echo "$A $B $PRE_COMMIT $PRE_COMMIT_REMOTE_NAME $*" >>$OUT/log';
    const box = new Sandbox().write({ 'bin/s.sh': '#!/bin/sh\r\necho "$1" >>$OUT/log\n', 'a.txt': '' });
    const script = { ...once('t', ''), language: 'script', entry: 'bin/s.sh "{hook_repo}/x y"', args: [] };
    box.config([{ ...spy('s'), shell: 'bash', entry, args: ['-x'], env: { A: 'hook' } }, script], {
      default_env: { A: 'top', B: 'top' },
    });
    expect(await box.commit().sees('run -a --remote-name up')).toEqual([`${box.root}/x y`, 'hook top 1 up -x a.txt']);
  });

  test('both streams keep their order, /dev/stderr included', async () => {
    const box = new Sandbox().config([once('h', 'echo 1; echo 2 >&2; echo 3 >/dev/stderr; echo 4; cat; false')]);
    expect((await box.prek('run -a', 1, { input: 'not for the hook' })).stdout).toMatch(
      /\n {2}1\n {2}2\n {2}3\n {2}4$/,
    );
  });

  test('a missing program or a signal fails that hook alone', async () => {
    const box = new Sandbox().config([
      { ...once('gone', ''), entry: 'no-such-tool' },
      once('killed', 'kill -9 $$'),
      logs('later'),
    ]);
    expect((await box.prek('run -a', 1)).stdout).toMatch(
      /`no-such-tool` not found[\s\S]*killed by SIGKILL[\s\S]*later\.+Passed/,
    );
  });

  test('a background child neither holds the run nor speaks for the next hook', async () => {
    const child = `(${awaitFile('go')}; touch $OUT/spoke; echo LATE) &`;
    const box = new Sandbox().config([
      once('bg', child),
      once('next', `touch $OUT/go; ${awaitFile('spoke')}; sleep 0.1`, { verbose: true }),
    ]);
    expect((await box.prek('run -a')).stdout).not.toContain('LATE');
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s ends stubborn and orphaned processes', async (signal, code) => {
    const script = `(sleep 60 & echo $! >$OUT/orphan); trap '' TERM; sleep 60 & echo $! >$OUT/child; touch $OUT/ready; wait`;
    const box = new Sandbox().config([once('h', script), logs('later')]);
    const running = box.start('run -a');
    await box.reached('ready');
    running.kill(signal);
    expect((await running).exitCode).toBe(code);
    expect([isRunning(box.read('../child')), isRunning(box.read('../orphan')), box.takeLog()]).toEqual([
      false,
      false,
      [],
    ]);
  });

  test('an option that the language cannot honour stops the run before any hook', async () => {
    const box = new Sandbox().config([logs('first'), once('h', 'true', { additional_dependencies: ['x'] })]);
    expect((await box.prek('run -a', 2)).stderr).toMatch(
      /cannot honour `additional_dependencies`\n +--> \.pre-commit-config\.yaml:\d+/,
    );
    expect(box.takeLog()).toEqual([]);
  });
});

describe.each([
  ['a small project', 0],
  ['a large project', 3100],
])('changes in %s', (_, padding) => {
  test('are found by content and mode, and blamed on the right hook', async () => {
    const scripts = {
      'same-bytes': 'cp a t; mv t a; cp dirty t; mv t dirty',
      'same-size-and-time': 'cp -p a t; echo A >a; touch -r t a; rm t',
      'nothing-after-a-fix': 'touch a',
      'dirty-again': 'echo D >dirty',
      'makes-executable': 'chmod +x b',
      deletes: 'rm c',
      untracked: 'echo x >new',
      'stages-its-fix': 'echo E >e; git add e',
      'line-endings-that-git-converts': 'printf "f\\r\\n" >f.crlf',
    };
    const box = new Sandbox().config(Object.entries(scripts).map(([id, script]) => once(id, script)));
    box.write({
      a: 'a\n',
      b: '',
      c: '',
      dirty: '',
      e: '',
      'f.crlf': 'f\n',
      '.gitattributes': '*.crlf text eol=crlf\n',
    });
    box
      .write(Object.fromEntries(times(padding, (i) => [`pad/${i}`, ''])))
      .commit()
      .write({ dirty: 'd\n' });
    const { stdout } = await box.prek('run -a --show-diff-on-failure', 1);
    expect(stdout.match(/^[\w-]+(?=\.+Failed)/gm)).toEqual([
      'same-size-and-time',
      'dirty-again',
      'makes-executable',
      'deletes',
    ]);
    expect(stdout).toMatch(/All changes made by hooks:[\s\S]*^\+A$/m);
  });
});

test('the fail and pygrep languages', async () => {
  const hooks = [
    { id: 'f', name: 'f', language: 'fail', entry: '-no rejects', files: 'rej$' },
    { id: 'g', name: 'g', language: 'pygrep', entry: '-(?i:x)', files: 'py$' },
  ];
  const { stdout } = await new Sandbox()
    .config(hooks)
    .write({ 'a.rej': '', 'a.py': 'ok\na -X\n' })
    .commit()
    .prek('run -a', 1);
  expect(stdout).toMatch(/ {2}-no rejects\n\n {2}a\.rej\n[\s\S]* {2}a\.py:2:a -X$/);
});

test('log_file takes the output, and --dry-run runs nothing', async () => {
  const box = new Sandbox()
    .config([once('bad', 'echo kept; false', { log_file: 'logs/out' }), builtin('end-of-file-fixer')])
    .write({ a: 'a' })
    .commit();
  expect((await box.prek('run -a --dry-run -v')).stdout).toContain('would be run on 2 files');
  expect([box.exists('logs'), box.read('a')]).toEqual([false, 'a']);
  expect((await box.prek('run -a', 1)).stdout).not.toContain('kept');
  expect(box.read('logs/out')).toBe('kept\n');
});
