import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

const lint = (more) =>
  shell('lint', '! grep -Hn BAD "$@" | sed "s/:BAD/: bad line/" | grep .', { files: 'txt$', ...more });

/** Two projects with faults in files all over, a fixer, a warning, and hooks with nothing to do. */
function faulty() {
  const box = new Sandbox();
  box.config([builtin('end-of-file-fixer'), lint({ description: 'No bad lines.' }), spy('idle', { files: 'rs$' })]);
  box.config([builtin('check-json'), once('nag', 'echo hm; false', { severity: 'warning' })], { folder: 'api' });
  box.write(Object.fromEntries(times(12, (i) => [`${i + 10}.txt`, i % 3 ? 'fine\n' : 'BAD\nBAD\n'])));
  return box
    .write({ 'api/a.json': '{\n', 'api/b.json': '1\n', 'api/c.json': '[\n', 'a.md': 'x', 'z.md': 'x' })
    .commit();
}

/** Gives the reports' names. */
async function runShards(box, flags, count, options) {
  const files = times(count, (i) => `../${i + 1}.json`);
  for (const [i, file] of files.entries())
    await box.start(`run ${flags} --shard ${i + 1}/${count} --report json=${file}`, options?.[i]);
  return files;
}

const merge = (box, words, exitCode, options) => box.prek(['util', 'merge-reports', ...words], exitCode, options);
const merged = async (box, files, exitCode) =>
  JSON.parse((await merge(box, [...files, '--output-format', 'json'], exitCode)).stdout);

test.each(['project', 'hook', 'file'])('shards by %s merge into the reports of the whole run', async (split) => {
  const box = faulty();
  const FORMATS = ['json', 'junit', 'sarif', 'github', 'text'];
  const reportsTo = (folder) => FORMATS.flatMap((format) => ['--report', `${format}=../${folder}/${format}`]);
  await box.prek(['run', '-a', '--check', ...reportsTo('whole')], 1);
  const files = await runShards(box, `-a --check --split ${split}`, 3);
  const { stdout, stderr } = await merge(box, [...files.toReversed(), ...reportsTo('merged')], 1, { cwd: '../home' });

  // A hook's lines come shard by shard.
  const linesOf = (path) =>
    box
      .read(path)
      .replace(/"(duration_ms|plan)": .*| (time|file|line)="[^"]*"|"output": .*|<\/failure><\/testcase>/g, '')
      .replace(/(<failure [^>]*>)/g, '$1\n')
      .split(/,?\n/)
      .sort();
  for (const format of FORMATS) expect(linesOf(`../merged/${format}`), format).toEqual(linesOf(`../whole/${format}`));
  const idsIn = (path) => JSON.parse(box.read(path)).hooks.map(({ id }) => id);
  expect(idsIn('../merged/json')).toEqual(idsIn('../whole/json'));
  const { runs } = JSON.parse(box.read('../merged/sarif'));
  expect([runs.length, runs[0].results.filter(({ fixes }) => fixes).length]).toEqual([1, 2]);
  expect(`${stdout}\n`).toBe(box.read('../merged/text'));
  expect(stderr).toMatch(/3 hooks failed, 1 warned[\s\S]*api:check-json/);
});

test('a report names its commit, plan and shard, and a merged one can be read again', async () => {
  const box = new Sandbox()
    .config([spy('s')])
    .write({ 'a.txt': '' })
    .commit();
  const files = await runShards(box, '-a', 2);
  const [first, spare] = files.map((file) => JSON.parse(box.read(file)));
  expect(first).toMatchObject({ commit: box.git('rev-parse', 'HEAD'), plan: spare.plan, shard: '1/2' });
  await merge(box, [...files, '--report', 'json=../all.json'], 0);
  expect(await merged(box, ['../all.json'], 0)).toMatchObject({ passed: true, plan: first.plan, shard: '1/1' });
  box.write({ '../all.json': Buffer.from(`\ufeff${box.read('../all.json')}`, 'utf16le') });
  await merge(box, ['../all.json'], 0);
});

test('machines agree, whichever of them has cloned a hook that is off', async () => {
  const repo = upstream([{ entry: 'true', language: 'system', files: 'md$' }]);
  const box = new Sandbox()
    .config([from(repo)])
    .write({ 'a.txt': '', 'b.txt': '', 'c.txt': '' })
    .commit();
  await box.prek('run -a');
  box.config([{ ...from(repo), hooks: [{ ...from(repo).hooks[0], skip_when: true }] }, spy('s')]).commit();
  const files = await runShards(box, '-a --split file', 2, [{}, { env: { PREK_HOME: box.path('../cold') } }]);
  expect(box.takeLog().sort()).toEqual([':s a.txt', ':s b.txt', ':s c.txt']);
  expect((await merged(box, files, 0)).hooks.map(({ status }) => status)).toEqual(['skipped', 'passed']);
});

test('a hook has not passed if a shard left its files unchecked', async () => {
  const box = new Sandbox().config([lint({ fail_fast: true }), spy('later')]);
  const files = await runShards(box.write({ 'a.txt': '', 'b.txt': 'BAD' }).commit(), '-a --split file', 2);
  expect((await merged(box, files, 1)).hooks).toMatchObject([{ status: 'failed' }, { skip_reason: 'cancelled' }]);
});

test('the counts of `only_new` add up', async () => {
  const box = new Sandbox()
    .config([lint({ only_new: true })])
    .write({ 'a.txt': 'BAD\n', 'b.txt': 'BAD\n' })
    .commit();
  const files = await runShards(box.write({ 'b.txt': 'BAD\nBAD\n' }), '-a --split file', 2);
  expect((await merged(box, files, 1)).hooks[0].only_new).toEqual({ base: 'HEAD', new: 1, old: 2, mended: 0 });
});

describe('is an error, with no pass in any report', () => {
  const passing = () =>
    new Sandbox()
      .config([spy('s'), spy('t')])
      .write({ 'a.txt': '', 'b.txt': '' })
      .commit();
  async function refusal(box, files) {
    box.write({ '../out.json': '{"passed": true}' });
    const { stderr } = await merge(box, [...files, '--report', 'json=../out.json'], 2);
    expect(JSON.parse(box.read('../out.json'))).toMatchObject({ passed: false, error: expect.any(String) });
    return stderr;
  }

  test('a missing or repeated shard', async () => {
    const box = passing();
    const [one, two, three] = await runShards(box, '-a', 3);
    expect(await refusal(box, [two])).toContain('the shards `1/3`, `3/3`');
    box.write({ '../copy.json': box.read(two) });
    expect(await refusal(box, [one, two, '../copy.json', three])).toMatch(/2\/3 is given twice.*2\.json.*copy\.json/);
    expect(await refusal(box, [])).toContain('no report');
  });

  test.each([
    ['commit', (box) => box.commit().prek('run -a --shard 1/3 --report json=../1.json'), 'the commit'],
    ['count', (box) => box.prek('run -a --shard 1/2 --report json=../1.json'), 'a run in 2 shards'],
    ...['-a s', '-a --skip t', '-a --split hook', '-a --dry-run', '-a --check', '--files a.txt'].map((flags) => [
      flags,
      (box) => box.prek(`run ${flags} --shard 1/3 --report json=../1.json`),
      'the plan',
    ]),
  ])('a foreign report: %s', async (_, replace, difference) => {
    const box = passing();
    const files = await runShards(box, '-a', 3);
    await replace(box);
    expect(await refusal(box, files)).toContain(`\`../1.json\` is of ${difference}`);
  });

  test('a file that is no report', async () => {
    const box = passing();
    const [file] = await runShards(box, '-a', 1);
    const sound = JSON.parse(box.read(file));
    for (const [text, reason] of [
      ['', 'is empty'],
      [box.read(file).slice(0, 99), 'is not JSON'],
      ['null', 'is no report'],
      [JSON.stringify({ ...sound, passed: 'false' }), '`/passed`'],
      [JSON.stringify({ ...sound, shard: undefined, details: undefined }), 'lacks the `shard`'],
      [JSON.stringify({ ...sound, shard: '2/1' }), 'which no run has'],
    ])
      expect(await refusal(box.write({ '../bad.json': text }), ['../bad.json'])).toMatch(
        new RegExp(`bad\\.json.*${reason}`),
      );
    expect(await refusal(box, ['../none.json'])).toContain('cannot read the report `../none.json`');
  });

  test('a shard that ended early, even before its plan', async () => {
    const box = passing();
    const files = await runShards(box, '-a', 2, [{}, { cwd: '../home' }]);
    expect(await refusal(box, files)).toMatch(/the shard 2\/2, in `..\/2.json`, ended early: .*not inside a git/);
  });

  test('a report that would overwrite a shard', async () => {
    const box = passing();
    const [file] = await runShards(box, '-a', 1);
    await merge(box, [file, '--report', `junit=${box.path(file)}`], 2);
    await merge(box, [file], 0);
  });
});
