// Drawn globs give the same files under the real lefthook and after `prek init`.
import { expect, test } from 'vitest';
import { seeded, times } from '../test/helpers/random.js';
import { twins } from './helpers/lefthook.js';
import { has } from './helpers/toolchains.js';

const FOLDERS = ['', 'src/', 'src/lib/', 'src/lib/src/', 'Docs/', 'lib/', 'src2/', '.ci/'];
const NAMES = ['a.js', 'B.JS', 'ab.jsx', 'a.test.ts', '.b.ts', 'a b.md', 'a+(b).md', 'Makefile'];
const FILES = Object.fromEntries(FOLDERS.flatMap((folder) => NAMES.map((name) => [folder + name, 'text\n'])));

const FOLDER_GLOBS = ['src/', 'lib/', 'docs/', 'Docs/', '**/', '**/', '*/', 'src*/', '{src,lib}/', '{src/lib,.ci}/'];
const STEMS = ['*', '*', '*', '**', 'a', 'B', 'a*', '*b', '?', '[ab]', '[!a]', '[a-c]*', 'a+(b)', '{a,ab}', '.*'];
const ENDINGS = ['.js', '.JS', '.ts', '.{js,ts}', '.{md,test.ts}', '.js{,x}', '.*', '.?s', '\\.md'];
const WHOLE_NAMES = ['*', '**', 'Makefile', '{*.js,*.md}', '{Makefile,*.{ts,jsx}}'];

function drawJobs(seed, count, list) {
  const { below, pick, text } = seeded(seed);
  const glob = () => text(FOLDER_GLOBS, 2) + (below(4) ? pick(STEMS) + pick(ENDINGS) : pick(WHOLE_NAMES));
  return times(count, (i) => ({
    run: `spy ${i} ${list}`,
    ...(below(4) && { glob: times(1 + below(2), glob) }),
    ...(!below(2) && { exclude: times(1 + below(2), glob) }),
    ...(!below(8) && { root: pick(['src', 'src/lib/', 'Docs/']) }),
  }));
}

for (const matcher of ['gobwas', 'doublestar']) {
  test.skipIf(!has('lefthook'))(`globs for ${matcher} pick the same files`, async (context) => {
    const listings = drawJobs(`all ${matcher}`, 30, '{all_files}').filter(({ glob, root }) => glob && !root);
    const jobs = [...drawJobs(matcher, 100, '{staged_files}'), ...listings].map((job, i) => ({
      ...job,
      run: job.run.replace(/\d+/, i),
    }));
    const { play, report } = await twins(context, { glob_matcher: matcher, 'pre-commit': { jobs } });
    expect(report).not.toContain('not imported');

    const [theirs, ours] = await play('git add -A; git commit -qm change', FILES);
    const filesOf = ({ log }, i) =>
      log
        .find((line) => line.startsWith(`${i} `))
        ?.split(/ (?=<)/)
        .filter((word) => !/prek\.toml|lefthook\.yml/.test(word))
        .sort() ?? [];
    expect(ours.passed, ours.output).toBe(true);
    expect(theirs.log.length, theirs.output).toBeGreaterThan(50);
    for (const [i, job] of jobs.entries())
      expect.soft(filesOf(ours, i), JSON.stringify(job)).toEqual(filesOf(theirs, i));
  });
}
