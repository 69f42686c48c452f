import { expect, test } from 'vitest';
import { seeded } from '../test/helpers/random.js';
import { builtin, CONFIG, once, Sandbox, shell } from './helpers/sandbox.js';
import { runIn } from './helpers/sarif.js';

const SARIF = 'run -a --output-format sarif';

function placesIn({ results }) {
  return results.map(({ level, ruleId, locations: [{ physicalLocation }] }) => {
    const { artifactLocation, region } = physicalLocation;
    return `${level} ${ruleId} ${[artifactLocation.uri, ...Object.values(region)].join(':')}`;
  });
}

test('results have the places that hooks name, from the top of the repository', async () => {
  const lint = shell('lint', 'for f; do echo "$f:2:3: bad {0} [a](b)"; done; exit 1', { files: 'txt$' });
  const odd = once('odd', 'echo "../top.md:0:0: zero"; echo "../top.md:99999999999999999999999:1: far"; false');
  const hooks = [lint, { ...odd, severity: 'warning' }, once('vague', 'echo no good; exit 3'), once('fine', 'true')];
  const box = new Sandbox().config(hooks, { folder: 'p q' }).config([builtin('trailing-whitespace')]);
  box.write({ 'p q/a #1 100%?:é.txt': '1\n2\n', 'top.md': 'x \n' }).commit();
  const { stdout } = await box.prek(SARIF, 1);
  const run = runIn(stdout);
  expect(placesIn(run)).toEqual([
    'error p q:lint p%20q/a%20%231%20100%25%3F%3A%C3%A9.txt:2:3',
    'warning p q:odd top.md:1',
    'warning p q:odd top.md:1',
    `error p q:vague p%20q/${CONFIG}:1`,
    'error trailing-whitespace top.md:1',
  ]);
  expect(run.results[0].message.text).toBe('bad {{0}} \\[a\\](b)');
  expect(run.results[3].message.text).toBe('vague failed: exit code 3\nno good');
  expect(run.results[4].fixes).toBeUndefined();
  expect(run.tool.driver.rules.map(({ id }) => id)).toContain('p q:fine');
  expect(run.invocations).toEqual([{ executionSuccessful: true, toolExecutionNotifications: [] }]);
  for (const [good, bad] of [
    ['"startLine": 2', '"startLine": 0'],
    ['p%20q/a', 'p q/a'],
  ])
    expect(() => runIn(stdout.replace(good, bad))).toThrow('not SARIF');
});

test('a run on a copy of a commit has the same paths', async () => {
  const box = new Sandbox().config([once('lint', 'echo "a.txt:1: bad"; false'), once('vague', 'false')]).commit();
  box.write({ 'a.txt': '1\n' }).commit().git('rm', '-q', 'a.txt');
  await box.commit().prek('run --from-ref HEAD~2 --to-ref HEAD~1 --report sarif=../log', 1);
  expect(placesIn(runIn(box.read('../log')))).toEqual(['error lint a.txt:1', `error vague ${CONFIG}:1`]);
});

test('the invocation tells of timeouts, and of an error that ends the run', async () => {
  const box = new Sandbox().config([once('slow', 'sleep 30', { timeout: 0.1 })]).commit();
  const notices = async (exitCode) => {
    const [invocation] = runIn((await box.prek(SARIF, exitCode)).stdout).invocations;
    expect(invocation.executionSuccessful).toBe(false);
    return invocation.toolExecutionNotifications.map(({ level, message }) => `${level}: ${message.text}`);
  };
  expect(await notices(1)).toEqual(['error: slow timed out']);
  box.write({ [CONFIG]: 'repos: 3\n' });
  expect(await notices(2)).toEqual([expect.stringMatching(/^error: .*repos/)]);
});

test('a noisy hook does not crowd out the others', async () => {
  const noisy = once('noisy', 'seq 26000 | sed "s/.*/a.txt:&: bad/"; false');
  const box = new Sandbox().config([noisy, once('quiet', 'false')]).write({ 'a.txt': '' });
  await box.commit().prek('run -a -qq --report sarif=../log', 1);
  const [{ results, invocations }] = JSON.parse(box.read('../log')).runs;
  expect([results.length, results.at(-1).ruleId]).toEqual([25_000, 'quiet']);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('only 25000');
});

function applied(text, replacements) {
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return replacements.reduceRight((result, { deletedRegion: { startLine, endLine, endColumn }, insertedContent }) => {
    const end = endColumn ? starts[endLine - 1] : text.length;
    return result.slice(0, starts[startLine - 1]) + insertedContent.text + result.slice(end);
  }, text);
}

test.for(['never', 'always'])('under --check, fixes make what the hook made (--color %s)', async (color) => {
  const { pick, below } = seeded(`fixes ${color}`);
  const line = () => pick(['a\n', 'é\n', '\n', 'b\r\n', 'c\rd\n', '-- x\n', '++ y\n', '\\ z\n', '@@ -1 +1 @@\n']);
  const box = new Sandbox().config([once('fix', 'cp $OUT/fixed/* .')]);
  const pairs = Array.from({ length: 60 }, (_, i) => {
    const lines = Array.from({ length: pick([0, 1, 5, 40]) }, line);
    const edited = lines.map((old) => (below(10) === 0 ? pick(['', line(), old + line()]) : old));
    const [before, after] = [lines, edited].map((all) => all.join('') + pick(['', 'end']));
    const name = `${i}${pick(['', ' a', 'é', '"'])}`;
    box.write({ [name]: before, [`../fixed/${name}`]: after });
    return { name, before, after };
  });
  box.write({ binary: '\0a', '../fixed/binary': '\0b', '../fixed/new': 'new\n' }).commit();
  await box.prek(`run -a --check --color ${color} --report sarif=../log`, 1);
  const changes = runIn(box.read('../log')).results.flatMap(({ fixes }) => fixes?.[0].artifactChanges ?? []);
  const byName = new Map(changes.map((one) => [decodeURIComponent(one.artifactLocation.uri), one.replacements]));
  for (const { name, before, after } of pairs) expect(applied(before, byName.get(name) ?? []), name).toBe(after);
  expect(byName.size).toBe(pairs.filter(({ before, after }) => before !== after).length);
});
