import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, locate } from './helpers/toolchains.js';

// Logs its folder and arguments, with each file named from the top. `fix` also makes its files upper case, if they are not.
const SPY = `#!/bin/sh
name=$1; line="$1 in \${PWD#$OUT/}:"; shift
for word; do
  case $word in --cwd=*) cd "\${word#*=}";; esac
  if [ -e "$word" ]; then
    if [ $name = fix ]; then text=$(tr a-z A-Z <"$word"); echo "$text" >"$word"; fi
    case $word in /*) ;; *) word=$PWD/$word;; esac
  fi
  line="$line <\${word#$OUT/}>"
done
echo "$line" >>$OUT/log
[ $name != fail ]
`;
const PACKAGE = { devDependencies: { 'lint-staged': '^15.5.2' } };
const FILES = [
  'a.js',
  '.b.js',
  'c d.ts',
  'é.tsx',
  'README.md',
  'src/e.js',
  'src/deep/f.js',
  '.config/g.js',
  'src/h.css',
]
  .flatMap((name) => [name, `web/${name}`, `web/inner/${name}`])
  .map((name) => [name, 'text\n']);

function repository(context, configs) {
  const box = new Sandbox(context).write({ '../bin/spy': SPY }, 0o755);
  box.env.PATH += `:${box.out}/bin`;
  const texts = Object.entries({ 'package.json': PACKAGE, ...configs }).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : JSON.stringify(content, null, '\t'),
  ]);
  return box.write(Object.fromEntries(texts)).commit();
}

/** Makes the same commit under each runner, and requires the same calls and the same result. */
async function compare(box, { prepare = () => {}, start = '', passes = true } = {}) {
  const commitWith = async () => {
    box.write(Object.fromEntries(FILES)).stage();
    prepare();
    const { exitCode, all } = await box.sh('git commit -m next');
    expect(exitCode === 0, all).toBe(passes);
    const calls = box.takeLog().map((line) => line.replace(/( <repo\/.*?>)+$/, sortedFiles));
    // After a fix, prek runs the commands again to judge it.
    const outcome = { calls: [...new Set(calls)], changes: box.git('diff', 'start', 'HEAD'), left: box.git('diff') };
    box.git('reset', '-q', '--hard', 'start');
    return outcome;
  };
  const { all } = await box.prek('init');
  expect(all).not.toMatch(/not translated/i);
  await box.prek('install');
  box.commit().git('tag', 'start');
  const ours = await commitWith();
  box.write({ '.git/hooks/pre-commit': `#!/bin/sh\n${start}\nexec node '${locate('lint-staged')}'\n` });
  const theirs = await commitWith();
  expect({ ...ours, calls: ours.calls.toSorted() }).toEqual({ ...theirs, calls: theirs.calls.toSorted() });
  return ours;
}

function sortedFiles(files) {
  return files
    .match(/ <.*?>/g)
    .sort()
    .join('');
}

describe.skipIf(!has('lint-staged'))('beside the real lint-staged', () => {
  test('globs, quotes, symlinks and submodules', async (context) => {
    const box = repository(context, {
      'package.json': {
        ...PACKAGE,
        'lint-staged': {
          '*.js': ['spy first', 'spy second', 'git add'],
          'src/*.js': `spy words "two words" --name="x y" $HOME && '*' a\\b #c`,
          '*.ts?(x)': 'spy extglob',
          '!(*.js|*.md)': 'spy others',
          '!**/src/**': 'spy negated',
          'README.md': 'spy name',
          '*.{css}': 'spy braces',
          '*.py': 'spy never',
        },
      },
    });
    symlinkSync('package.json', box.path('old-link.js'));
    box.commit();
    const { calls } = await compare(box, {
      prepare() {
        box.git('mv', 'old-link.js', 'link.js');
        box.git('update-index', '--add', '--cacheinfo', `160000,${box.git('rev-parse', 'HEAD')},module.js`);
        mkdirSync(box.path('module.js'), { recursive: true });
      },
    });
    expect(calls.map((call) => call.split(' ')[0]).join(' ')).toBe(
      'first second words extglob others negated name braces',
    );
    expect(calls[0]).toContain('<repo/link.js>');
  });

  test('the nearest config gets a file, and fixes are committed without unstaged work', async (context) => {
    const box = repository(context, {
      '.lintstagedrc': "'*.js': spy fix\n'*.md':\n  - spy root\n",
      'web/lint-staged.config.mjs': `
        const lint = 'spy lint';
        const config = { 'src/**/*.js': [\`\${lint} --strict\`, () => 'spy types'], '*.css': (all) => \`spy fix \${all.join(' ')}\` };
        export default config;`,
      'web/package.json': { 'lint-staged': null },
      'web/inner/.lintstagedrc.cjs': "module.exports = { '*.md': 'spy moved --cwd=src', '*.ts': 'git add -f' };",
    });
    const { calls, changes, left } = await compare(box, { prepare: () => box.write({ 'README.md': 'text\nmore\n' }) });
    expect(calls).toContain('types in repo/web:');
    expect(calls).toContain('moved in repo/web/inner: <--cwd=src> <repo/web/inner/README.md>');
    expect(changes.match(/^\+TEXT/gm)).toHaveLength(6);
    expect(left).toContain('+more');
  });

  test('a command finds its files when a script takes it to another folder', async (context) => {
    const box = repository(context, {
      'package.json': { ...PACKAGE, scripts: { outer: 'npm run inner --', inner: 'cd web && spy in', up: 'spy up' } },
      '.lintstagedrc': { 'web/a.js': 'npm run outer --', 'web/README.md': 'sh enter.sh' },
      'enter.sh': 'cd web\nspy file "$@"\n',
      'web/inner/.lintstagedrc': { 'a.js': 'npm run up --' },
    });
    box.env.npm_config_update_notifier = 'false';
    expect((await compare(box)).calls.toSorted()).toEqual([
      'file in repo/web: <repo/web/README.md>',
      'in in repo/web: <repo/web/a.js>',
      'up in repo: <repo/web/inner/a.js>',
    ]);
  });

  test('a command that fails stops the commit', async (context) => {
    const box = repository(context, { 'package.yaml': "lint-staged:\n  '*.md': spy fail\n" });
    expect((await compare(box, { passes: false })).calls).toHaveLength(1);
  });

  test.for([
    ['its folder', { 'src/*.js': 'spy lint' }, 'cd web', 'lint in repo/web: <repo/web/src/e.js>'],
    [
      'the top',
      { 'e.js': 'spy lint', '!*.js': 'spy rest' },
      '',
      'lint in repo: <repo/web/inner/src/e.js> <repo/web/src/e.js>',
    ],
  ])('the only config is nested, and lint-staged starts in %s', async ([, config, start, call], context) => {
    const box = repository(context, { 'package.json': start ? {} : PACKAGE, 'web/.lintstagedrc.json': config });
    expect((await compare(box, { start })).calls).toContain(call);
  });
});
