import { expect, test } from 'vitest';
import { builtin, once, Sandbox } from './helpers/sandbox.js';

const slow = (id, more) => once(id, `echo ${id} >>$OUT/log; sleep 0.2`, more);
const profileOf = async (hooks, args = 'run') =>
  (await new Sandbox().config(hooks).commit().prek(`${args} --profile`)).stderr;

test('the hook that took longest starts first the next time, and the report keeps its order', async () => {
  const box = new Sandbox().config([]).config([once('a', 'echo a >>$OUT/log')], { folder: 'a' });
  box.config([once('b', 'echo b >>$OUT/log; sleep 1')], { folder: 'b' }).commit();
  const options = { env: { PREK_CONCURRENT_HOOKS: '1' } };
  const [first, second] = [await box.prek('run', 0, options), await box.prek('run', 0, options)];
  expect([box.takeLog().join(''), second.stdout]).toEqual(['abba', first.stdout]);
});

test('--profile lists the hooks and the runner on standard error', async () => {
  const box = new Sandbox().config([builtin('check-yaml'), slow('lint'), slow('off', { skip_when: true })]).commit();
  const { stdout, stderr } = await box.prek('run -a --profile --output-format json');
  expect(JSON.parse(stdout).passed).toBe(true);
  expect(stderr.match(/(?<=\d m?s {2}).*/g).sort()).toEqual([
    '.:check-yaml',
    '.:lint',
    'between hooks',
    'finishing',
    'starting and installing',
  ]);
  expect(stderr).toMatch(/^prek itself, \d+% of /m);
});

test.each([
  ['`read_only` on `a`, `b`', [slow('a'), slow('b')]],
  ['one `priority` for `a`, `b`', [slow('a', { priority: 1 }), slow('b', { priority: 2 })]],
  ['`cache` on `a`', [slow('a', { stage_fixes: true }), slow('b', { cache: true })]],
  ['No key would', [slow('a', { cache: true, read_only: true }), slow('b', { cache: true, read_only: true })]],
])('--profile advises: %s', async (advice, hooks) => {
  expect(await profileOf(hooks)).toContain(advice);
});
