import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Check } from 'typebox/value';
import { expect, test } from 'vitest';
import { awaitFile, builtin, once, PROJECT_ROOT, Sandbox, shell, spy } from './helpers/sandbox.js';

const SCHEMA = JSON.parse(readFileSync(join(PROJECT_ROOT, 'schemas/report.json'), 'utf8'));

function failing() {
  const grep = { id: 'grep', name: 'grep', language: 'pygrep', entry: 'TODO', files: 'txt$' };
  const lint = once('lint', 'echo "a,b.txt:2:3: too long"; echo "::add-mask::x"; exit 3');
  const box = new Sandbox().config([lint, grep, builtin('trailing-whitespace'), builtin('check-yaml')], {
    folder: 'p',
  });
  box.config([once('fine', 'echo hello'), spy('idle', { files: 'rs$' })]);
  return box.write({ 'p/a,b.txt': 'x \nTODO\n', 'p/bad.yaml': 'a: 1\na: 2\n' }).commit();
}

test('JSON fits its schema, and lists the hooks in report order', async () => {
  const report = JSON.parse((await failing().prek('run -a --output-format json', 1)).stdout);
  expect([Check(SCHEMA, report), report.passed]).toEqual([true, false]);
  expect(report.hooks).toMatchObject([
    { project: 'p', id: 'lint', status: 'failed', exit_code: 3 },
    { id: 'grep', output: 'a,b.txt:2:TODO' },
    { id: 'trailing-whitespace', modified_files: ['p/a,b.txt'] },
    { id: 'check-yaml', status: 'failed' },
    { project: '.', id: 'fine', status: 'passed', output: 'hello' },
    { id: 'idle', status: 'skipped', skip_reason: 'no-files' },
  ]);
});

test('reports go to files beside the usual text', async () => {
  const box = failing();
  const { stdout } = await box.prek('run -a --report junit=../new/a=b.xml --report text=../text', 1);
  expect(box.read('../new/a=b.xml')).toContain('<testsuites name="prek" tests="6" failures="4" skipped="1"');
  expect(box.read('../text')).toBe(`${stdout}\n`);
  expect((await box.prek('run -a --report json=p/bad.yaml/x', 2)).stderr).toContain('cannot write the report');
});

test('an error replaces the report of an earlier run', async () => {
  const box = new Sandbox().config([once('a', 'true')]).commit();
  await box.prek('run --report json=../r.json');
  await box.prek('run --from-ref nowhere --report json=../r.json', 2);
  expect(JSON.parse(box.read('../r.json'))).toMatchObject({ passed: false, error: expect.stringMatching(/nowhere/) });
});

test('a change that only a group can be blamed for fails its hooks', async () => {
  const hooks = [shell('a', 'echo x >>f.txt', { priority: 0 }), once('b', 'true', { priority: 0 })];
  const box = new Sandbox().config(hooks).write({ 'f.txt': '' }).commit();
  const report = JSON.parse((await box.prek('run -a --output-format json', 1)).stdout);
  expect(report.hooks.map(({ status }) => status)).toEqual(['failed', 'failed']);
});

test('GitHub gets groups, annotations and a summary', async () => {
  const box = failing();
  const env = { GITHUB_STEP_SUMMARY: box.path('../summary') };
  const { stdout } = await box.prek('run -a --output-format github', 1, { env });
  expect(stdout.match(/^::error .*?,title/gm)).toEqual([
    '::error file=p/a%2Cb.txt,line=2,col=3,title',
    '::error file=p/a%2Cb.txt,line=2,title',
    '::error file=p/a%2Cb.txt,title',
    '::error file=p/bad.yaml,line=2,col=1,title',
  ]);
  expect(stdout).toMatch(/^::group::Failed \(exit code 3\): p:lint\n.*\n \| ::add-mask::x\n::endgroup::$/m);
  expect(box.read('../summary')).toContain('5 run, 4 failed, 1 skipped.');
});

test("GitHub's ten annotations are shared among the failed hooks of all projects", async () => {
  const noisy = (id, count) => once(id, `seq -f 'a.txt:%g: bad' ${count}; false`);
  const box = new Sandbox().write({ 'a.txt': '', 'p/a.txt': '' }).config([noisy('loud', 30)], { folder: 'p' });
  const annotations = async (hooks) => {
    box.config(hooks).commit();
    const { stdout } = await box.prek('run -a --output-format github --report github=../file', 1);
    expect(box.read('../file')).toBe(`${stdout}\n`);
    return stdout.match(/(?<=^::error .*title=).*/gm).map((text) => text.replace('::bad', ''));
  };
  expect((await annotations([noisy('a', 1), noisy('b', 30)])).join(' ')).toBe(
    'p%3Aloud a b p%3Aloud b p%3Aloud b p%3Aloud b p%3Aloud',
  );
  expect(await annotations([...'abcdefghijk'].map((id) => noisy(id, 2)))).toEqual([
    'p%3Aloud',
    ...'abcdefgh',
    'prek::3 more hooks failed: i, j, k',
  ]);
});

test('on a pipe, finished projects are shown and a slow hook is named', async () => {
  const box = new Sandbox().config([once('slow', awaitFile('go'))]).config([once('quick', 'true')], { folder: 'p' });
  const running = box.commit().start('run -a');
  let seen = '';
  running.all.on('data', (chunk) => {
    seen += chunk;
  });
  await expect.poll(() => seen, { timeout: 28_000 }).toMatch(/quick\.+Passed\nStill running after 10s: .*slow/);
  box.write({ '../go': '' });
  expect((await running).exitCode).toBe(0);
});
