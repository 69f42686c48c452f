import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { has, locate } from '../../e2e/helpers/toolchains.js';
import { extensionsOf, filterOf } from '../../src/adopt/lint-staged/globs.ts';
import { pathFilter } from '../../src/files/pattern.ts';
import { seeded, times } from '../helpers/random.js';

test.for([
  ['*', {}],
  ['*.{js,ts}', { files: { glob: '*.{js,ts}' } }],
  ['*.{js}', { files: { glob: '*.js' } }],
  ['*.(ts|tsx)', { files: { glob: '*.{ts,tsx}' } }],
  ['package.json', { files: { glob: '**/package.json' } }],
  ['./{src,lib}/**/*.js', { files: { glob: '{src,lib}/**/*.js' } }],
  ['!*.md', { exclude: { glob: '*.md' } }],
  ['src/*.js', { files: String.raw`^src/[^/]*\.js$` }],
  ['*.ts?(x)', { files: { glob: '*.{ts,tsx}' } }],
  ['packages/*/src/**/*.ts', { files: String.raw`^packages/(?=.)[^/]*/src/.*\.ts$` }],
  ['*.(js', undefined],
  ['a{1..3}.js', undefined],
  ['', undefined],
])('%s gets a filter that one can read', ([glob, filter]) => {
  expect(filterOf(glob)).toEqual(filter);
});

describe.skipIf(!has('lint-staged'))('beside the real lint-staged', () => {
  const NAMES = ['a', 'b', 'ab', 'src', '.a', 'a b', 'é', '[a]', '(a)', 'a1'];
  const ENDINGS = ['', '.js', '.ts', '.tsx', '.d.ts', '.js.map', '.jsts'];
  const STEMS = ['*', '*', '*', '**', 'a', 'src', '.a', 'a*', '*b', '?', 'a?', '[ab]', '[^a]', 'é', 'a b', '{a,b}'];
  const ODD_STEMS = ['!(a)', '!(a)*', '@(a|b)', '+(a|b)', '*(a)', '(a|src)', '[a]', '\\(a\\)', '[!a]', '{a}', '{a,}'];
  const SUFFIXES = ['', '.js', '.ts', '.*', '.{js,ts}', '.{js}', '.{{js,ts}}', '.{ts,d.ts}', '.[jt]s', '.{j,t}s'];
  const ODD_SUFFIXES = ['.ts?(x)', '.(js|ts)', '.@(js|ts)', '.+(js|ts)', '.!(js)', '.ts{,x}', '.{js, ts}', '.js|*.ts'];

  test('drawn globs let the same paths through', async () => {
    const library = join(dirname(locate('lint-staged')), '../lib');
    const { generateTasks } = await import(join(library, 'generateTasks.js'));
    const { validateBraces } = await import(join(library, 'validateBraces.js'));
    const { pick, many, below } = seeded('lint-staged globs');
    const stem = () => pick(below(4) ? STEMS : ODD_STEMS);
    const folders = () => many(2, () => `${below(3) ? stem() : '**'}/`).join('');
    const plain = () => folders() + stem() + pick(below(3) ? SUFFIXES : ODD_SUFFIXES);
    const forms = [plain, plain, plain, plain, () => `!${plain()}`, () => `./${plain()}`];
    forms.push(
      () => `!(${plain()})`,
      () => `{${plain()},${plain()}}`,
    );
    const drawPath = () => many(3, () => `${pick(NAMES)}/`).join('') + pick(NAMES) + pick(ENDINGS);
    const paths = [...new Set(times(400, drawPath))];
    const files = paths.map((path) => `/top/${path}`);

    const counts = { glob: 0, regex: 0, listed: 0, matching: 0 };
    const faults = [];
    for (const glob of new Set(times(600, () => pick(forms)()))) {
      const filter = filterOf(glob);
      counts[filter ? (typeof (filter.files ?? filter.exclude) === 'string' ? 'regex' : 'glob') : 'listed']++;
      if (!filter) continue;
      const config = { [validateBraces(glob, { warn() {} })]: 'x' };
      const theirs = new Set(generateTasks({ config, cwd: '/top', files, relative: true })[0].fileList);
      const ours = pathFilter(filter);
      const differing = paths.filter((path) => ours(path) !== theirs.has(path));
      const endings = extensionsOf(glob)?.map((extension) => `.${extension}`) ?? [''];
      const strays = [...theirs].filter((path) => !endings.some((ending) => path.endsWith(ending)));
      if (differing.length + strays.length > 0) faults.push(JSON.stringify([glob, filter, differing[0], strays[0]]));
      if (theirs.size > 0) counts.matching++;
    }
    expect(faults).toEqual([]);
    expect(counts.listed).toBeLessThan(10);
    expect(Math.min(counts.glob, counts.regex)).toBeGreaterThan(10);
    expect(counts.matching).toBeGreaterThan(300);
  });
});
