import { describe, expect, test } from 'vitest';
import { Sandbox } from '../../e2e/helpers/sandbox.js';
import { importLefthook } from '../../src/adopt/lefthook/index.ts';
import { openRepository } from '../../src/git/repository.ts';

async function imported(context, files) {
  const box = new Sandbox(context).write(files);
  return importLefthook(await openRepository(box.root));
}

const withJob = (context, job, stage = 'pre-commit') =>
  imported(context, { 'lefthook.yml': JSON.stringify({ [stage]: { jobs: [job] } }) });

describe('the file', () => {
  const YAML = 'pre-commit:\n  commands:\n    lint:\n      run: eslint {staged_files}\n';

  test.for([
    ['lefthook.yaml', YAML],
    ['.lefthook.yml', YAML],
    ['.config/lefthook.yml', YAML],
    ['lefthook.toml', '[pre-commit.commands.lint]\nrun = "eslint {staged_files}"\n'],
    ['.lefthook.json', '{\n\t"pre-commit": {"commands": {"lint": {"run": "eslint {staged_files}"}}}\n}'],
  ])('may be %s', async ([source, text], context) => {
    const settings = { id: 'lint', entry: 'eslint', require_serial: true };
    expect(await imported(context, { [source]: text })).toEqual({
      hooks: [{ project: '.', stage: 'pre-commit', source, settings }],
      orphans: [],
      untranslated: [],
    });
  });

  test('may be missing', async (context) => {
    expect(await imported(context, {})).toBeUndefined();
  });

  test.for([
    ['pre-commit:\n  parallel: often\n', /`pre-commit.parallel` must be true or false/],
    ['pre-commit: {}\npre-commit: {}\n', /given twice/],
  ])('is refused with the place of a fault: %j', async ([text, message], context) => {
    const error = await imported(context, { 'lefthook.yml': text }).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.location.line).toBe(2);
  });
});

describe('what has no equal', () => {
  test('is listed, from the top of the file to a job', async (context) => {
    const { hooks, untranslated } = await imported(context, {
      'lefthook-local.yml': '',
      'lefthook.yml': `
extends: [base.yml]
remotes: [{git_url: elsewhere}]
fixer: {jobs: [{run: fix}]}
pre-push: {skip: true, jobs: [{run: 'eval test {push_files}'}]}
pre-commit:
  only: [{ref: 'v?'}]
  exclude_tags: [slow]
  commands:
    lint: {run: lint, globs: '*.js', skip: false}
    slow: {run: wait}
`,
    });
    expect(hooks.map(({ settings }) => settings.id)).toEqual(['lint']);
    expect(untranslated.map(({ text }) => text.split(':')[0])).toEqual([
      'the whole file',
      'pre-push.jobs[0]',
      'pre-commit.commands.slow',
      'pre-commit.only',
      'extends',
      'remotes',
      'fixer',
      'pre-commit.commands.lint.globs',
    ]);
  });

  test.for([
    ['skip', ['merge', 'squash']],
    ['skip', { ref: 'main' }],
    ['only', [{ ref: '{a,}' }]],
    ['only', []],
    ['files', './changed.sh'],
    ['exclude', '^vendor/'],
    ['root', './web'],
    ['timeout', 'soon'],
  ])('leaves the hook in, if it is only `%s`', async ([key, value], context) => {
    const { hooks, untranslated } = await withJob(context, { run: 'lint', [key]: value });
    expect(hooks).toHaveLength(1);
    expect(untranslated.map(({ text }) => text.split(':')[0])).toEqual([`pre-commit.jobs[0].${key}`]);
  });

  test.for([
    [{ run: 'ask', interactive: true, use_stdin: true }, /one input/, 'pre-push'],
    [{ run: 'check-refs {push_files}', use_stdin: true }, /use_stdin/, 'pre-push'],
    [{ run: 'echo "Not on main" && exit 1', only: [{ ref: 'main' }] }, /always fail/, 'pre-push'],
    [{ run: 'lint {files}', files: './changed.sh' }, /not a plain/],
    [{ run: 'lint {staged_files} {all_files}' }, /one list/],
    [{ run: 'lint {staged_files}' }, /push_files/, 'pre-push'],
    [{ run: 'docker exec app sh -c "lint {staged_files}"' }, /as arguments/],
    [{ run: 'eval lint {staged_files}' }, /as arguments/],
    [{ run: 'f() { lint {staged_files}; }; f' }, /as arguments/],
    [{ run: 'lint', file_types: 'text/x-sh' }, /no file type/],
    [{ run: 'lint', glob: '*.{js' }, /incomplete/],
    [{ run: 'lint', glob: '[z-a]' }, /invalid/],
    [{ run: 'lint', glob: '{*a,*b}'.repeat(40) }, /too many/],
    [{ run: 'lint', root: '../other' }, /outside/],
    [{ script: 'gone.sh' }, /there is no/],
    [{ name: 'empty' }, /needs either/],
  ])('leaves out %j, which would go wrong', async ([job, reason, stage], context) => {
    const { hooks, untranslated } = await withJob(context, job, stage);
    expect(hooks).toEqual([]);
    expect(untranslated).toMatchObject([{ source: 'lefthook.yml', reason: expect.stringMatching(reason) }]);
  });
});

test.for([
  [{ run: 'eslint --rule "a: b" {staged_files}' }, { entry: 'eslint --rule "a: b"' }],
  [{ run: 'CI=1 jest' }, { entry: 'CI=1 jest', shell: 'sh' }],
  [{ run: 'one\r\ntwo\r\n' }, { entry: 'set +e\none\ntwo', shell: 'sh' }],
  [{ run: 'lint src/*.js' }, { entry: 'lint src/*.js', shell: 'sh' }],
  [
    { run: 'lint', glob: '*.{js,ts}' },
    { entry: 'lint', files: '(?i)\\.(js|ts)$' },
  ],
  [
    { run: 'lint', exclude: ['dist/**', '*.{a,b}'] },
    { entry: 'lint', exclude: { glob: ['dist/*', '*.{a,b}'] } },
  ],
  [
    { run: 'lint', timeout: '1m30s', tags: 'web style', fail_text: 'Fix it' },
    { entry: 'lint', timeout: 90, groups: ['web', 'style'], description: 'Fix it' },
  ],
])('%j is written simply', async ([job, expected], context) => {
  const [{ settings }] = (await withJob(context, job)).hooks;
  expect({ shell: undefined, ...settings }).toMatchObject({ shell: undefined, ...expected });
});
