import { expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';

const program = (id, entry) => once(id, '', { entry, args: [] });

test.concurrent.for(['never', 'always'])('each way to end is reported, with --color=%s', async (color, context) => {
  const box = new Sandbox(context).write({ 'orphan.sh': '#!/no/such/interpreter\n' }, 0o755).write({ data: 'x\n' });
  box.config([
    once('loud', 'echo "out $A"; echo err >/dev/stderr; cat; exit 3', { env: { A: 'é "x"' } }),
    once('killed', 'kill -KILL $$'),
    once('lookalike', 'exit 137'),
    program('absent', 'no-such-program'),
    program('orphan', './orphan.sh'),
    program('data', './data'),
    program('flag', '-l'),
    program('keyword', 'exit 0'),
  ]);
  const { stdout } = await box.commit().prek(`run -aq --color=${color}`, 1);
  expect(stdout).toMatch(/out é "x"\s+err.*SIGKILL.*137.*not found.*missing interpreter.*not executable/s);
  expect(stdout).toMatch(/`-l` not found.*`exit` not found/s);
});

test('words and variables reach a hook as they are', async () => {
  const odd = ['', "it's", '$(touch pwned)', '`a` * ~ \\', 'two\nlines', '#', 'a=b'];
  const show = 'fs.writeFileSync(process.env.OUT + "/seen", JSON.stringify([process.argv.slice(1), process.env]))';
  const env = { 'INPUT_A-B': 'dashed', IFS: ':', EMPTY: '' };
  const box = new Sandbox().config([once('show', '', { entry: 'node', args: ['-e', show, '--', ...odd] })]);
  await box.commit().prek('run', 0, { env });
  expect(JSON.parse(box.read('../seen'))).toEqual([odd, expect.objectContaining(env)]);
});

test('a bare name is a script beside the config only if PATH has no such program', async () => {
  const script = (text) => `#!/bin/sh\necho ${text} >>$OUT/log\n`;
  const box = new Sandbox().config([]).config([program('own', 'check.sh'), program('both', 'lint')], { folder: 'p' });
  box.write({ 'p/check.sh': script('own') }).write({ 'p/lint': script('local'), '../bin/lint': script('path') }, 0o755);
  const env = { PATH: `${box.out}/bin:${box.env.PATH}` };
  expect(await box.commit().sees('run', { env })).toEqual(['own', 'path']);
  expect((await box.start('doctor', { env })).all).not.toContain('not on PATH');
});
