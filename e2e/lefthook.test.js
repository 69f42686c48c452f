// The real lefthook, and what `prek init` makes of its config, on the same commits.
import { describe, expect, test } from 'vitest';
import { twins } from './helpers/lefthook.js';
import { has } from './helpers/toolchains.js';

const COMMIT = 'git add -A; git commit -qm change';
const sorted = (log) => log.toSorted();
const filesNamed = (...names) => Object.fromEntries(names.map((name) => [name, 'text\n']));
const preCommit = (...jobs) => ({ 'pre-commit': { jobs } });

describe.skipIf(!has('lefthook'))('beside lefthook', () => {
  test('commands get the same files, in the same folder and order', async (context) => {
    const config = `
templates: {tool: spy templated}
pre-commit:
  exclude: ['vendor/*']
  commands:
    types: {glob: '*.ts', run: spy types}
    10-web: {root: web/, glob: '*.{js,ts}', exclude: '*.min.js', run: 'spy web {staged_files}'}
    9-middle: {root: web, run: 'spy middle {staged_files} --fix && spy again "{staged_files}"'}
    whole: {priority: 2, root: web, run: spy whole}
    first: {priority: 1, glob: 'src/**/*.js', run: '{tool} {lefthook_job_name} {staged_files}'}
    text: {file_types: [text, not executable], run: 'spy text {staged_files}'}
    Any: {run: spy any}
  scripts:
    last.sh: {runner: sh}
    bare: {}
  jobs:
    - glob: '*.txt'
      env: {A: outer, B: '"$OUT" \`x\`', C: true}
      group:
        jobs:
          - run: spy env "$A" "\${B##*\\"}" "$C" {staged_files}
            glob: '*.md'
            env: {A: inner}
          - {script: last.sh, root: web, glob: '*.md', args: '{staged_files}'}
`;
    const { same } = await twins(context, config, (box) =>
      box.write({
        '.lefthook/pre-commit/last.sh': '#!/bin/sh\nspy script "$@"\n',
        '.lefthook/pre-commit/bare': 'spy bare\n',
        'web/old.ts': 'old\n',
      }),
    );
    const names = [
      'src/a.js',
      'src/x/B.JS',
      'web/a.ts',
      'web/a.min.js',
      'web/a.md',
      'web2/a.js',
      'vendor/a.js',
      'a.txt',
    ];
    const commit = "git add -A -- . ':!.lefthook'; git commit -qm change";
    const { log } = await same(commit, { ...filesNamed(...names), 'a.bin': '\0\x01' });
    expect(log).toEqual(
      expect.arrayContaining(['web in ./web: <a.ts>', 'env in .: <inner> < `x`> <1> <a.txt> <web/a.md>']),
    );
    expect((await same(`git rm -q web/old.ts; ${commit}`)).log).toContain('types in .:');
    expect((await same(commit, filesNamed('vendor/b.ts'))).log).toEqual(['bare in .:', 'script in .:']);
  });

  test('file names stay text', async (context) => {
    const runs = [
      'spy plain {staged_files}',
      "# it's a comment\nfalse\nspy lines {staged_files} end",
      'test -z "$(spy inner {staged_files})"',
      'for file in {staged_files}; do spy each "$file"; done',
    ];
    const jobs = [...runs.map((run) => ({ run })), { root: 'a b', run: 'true; spy below {staged_files}' }];
    const { same, ours } = await twins(context, preCommit(...jobs));
    const names = ['a b/$(touch made).js', "a b/it's", 'a"b', 'é;&.js', '*', '{x}.js'];
    const { log } = await same(COMMIT, filesNamed(...names));
    expect(log).toContain("below in ./a b: <$(touch made).js> <it's>");
    expect(ours.git('status', '--porcelain')).toBe('');
  });

  test('a command for an inner shell gets the files as arguments', async (context) => {
    const { same } = await twins(context, preCommit({ run: "bash -c '[[ 1 ]] && spy inner {staged_files}'" }));
    expect((await same(COMMIT, filesNamed('a', 'b'))).log).toEqual(['inner in .: <a> <b>']);
  });

  test('the same fixes are committed, and unstaged work stays out', async (context) => {
    const jobs = [
      { glob: '*.js', run: 'sed -i s/text/fixed/ {staged_files}', stage_fixed: true },
      { root: 'web', glob: '*.css', run: 'sed -i s/text/styled/ {staged_files}', stage_fixed: true },
      { glob: '*.md', run: 'sed -i s/text/added/ {staged_files} && git add {staged_files}' },
      { run: '! grep -q bad {staged_files}' },
      { run: 'sleep 0.1' },
    ];
    const { same, ours } = await twins(context, { 'pre-commit': { parallel: true, jobs: jobs.toSpliced(2, 1) } });
    await same(COMMIT, filesNamed('a.js', 'web/a.css', 'a.css'));
    expect(['a.js', 'web/a.css', 'a.css'].map((name) => ours.git('show', `HEAD:${name}`))).toEqual([
      'fixed',
      'styled',
      'text',
    ]);
    await same('git add b.js; echo mine >>b.js; git commit -qm part', { 'b.js': 'text\n1\n2\n3\n4\n' });
    expect(ours.read('b.js')).toBe('fixed\n1\n2\n3\n4\nmine\n');
    expect((await same(COMMIT, { 'a.css': 'bad\n' })).passed).toBe(false);

    const adding = await twins(context, preCommit(jobs[2]));
    await adding.same(COMMIT, filesNamed('a.md'));
    expect(adding.ours.git('show', 'HEAD:a.md')).toBe('added');
  });

  test.for([true, false])('a failure stops the later jobs if `piped` is %s', async (piped, context) => {
    const jobs = [
      { run: 'spy one' },
      { group: { parallel: true, jobs: [{ run: 'spy two; exit 3' }] } },
      { run: 'spy three' },
    ];
    const { same } = await twins(context, { 'pre-commit': { piped, jobs } });
    const { passed, log } = await same(COMMIT, filesNamed('a'));
    expect([passed, log.length]).toEqual([false, piped ? 2 : 3]);
  });

  test('parallel jobs run together', async (context) => {
    const meet = (own, other) => ({
      run: `touch $OUT/${own}; for n in $(seq 600); do [ -e $OUT/${other} ] && exec spy met; sleep 0.05; done; exit 1`,
    });
    const { same } = await twins(context, { 'pre-commit': { parallel: true, jobs: [meet('a', 'b'), meet('b', 'a')] } });
    expect((await same(COMMIT, filesNamed('a'), sorted)).log).toHaveLength(2);
  });

  test('lists of files that git makes are the same', async (context) => {
    const config = {
      ...preCommit(
        { run: 'spy all {all_files}', glob: '*.{js,md}', exclude: ['gen/*'] },
        { run: 'spy below {all_files} end', glob: '*.js', root: 'web', exclude: 'web/gen/*' },
        { run: 'spy none {all_files}', glob: '*.none' },
        { run: 'spy staged {files}', files: 'git diff --name-only --cached', glob: '*.js' },
        { run: 'spy since {files}', files: 'git diff --name-only HEAD', glob: '*.js' },
      ),
      'commit-msg': { jobs: [{ run: 'spy late {staged_files}', glob: '*.js' }] },
      'post-commit': {
        files: 'git diff-tree -r --name-only --no-commit-id HEAD',
        jobs: [
          { run: 'spy install', glob: 'package.json' },
          { run: 'spy docs', glob: '*.md' },
        ],
      },
    };
    const { same } = await twins(context, config, (box) =>
      box.write(filesNamed('old.md', 'gone.js', 'gen/a.js', 'web/A b.JS', 'web/gen/a.js')),
    );
    const { log } = await same(`rm gone.js; ${COMMIT}`, filesNamed('new.js', 'package.json'));
    expect(log.map((line) => line.split(' ')[0])).toEqual(['all', 'below', 'staged', 'since', 'late', 'install']);
  });

  test("other stages get git's arguments, and a push its files", async (context) => {
    const jobs = (...runs) => ({ jobs: runs.map((run) => ({ run })) });
    const config = {
      'prepare-commit-msg': jobs('spy prepare {0}', 'spy source "from {2}" \'{2}\''),
      'commit-msg': jobs('spy message {1}', '! grep -q bad {1} && spy good', 'spy bare {2}'),
      'post-checkout': jobs('spy checkout {3}'),
      'pre-push': {
        jobs: [
          { run: 'spy push {1} {push_files}', glob: '*.js' },
          { run: 'spy custom {files}', files: 'git diff --name-only HEAD @{push}' },
          { run: 'spy unmatched', glob: '*.go' },
        ],
      },
    };
    const { same } = await twins(context, config);
    await same('git init -q --bare ../remote; git remote add origin ../remote; git push -qu --no-verify origin main');
    expect((await same(COMMIT, filesNamed('a.js', 'b.md'))).log).toContain('message in .: <.git/COMMIT_EDITMSG>');
    expect((await same('git push -q')).log).toEqual(['push in .: <origin> <a.js>', 'custom in .: <a.js> <b.md>']);
    expect((await same('git commit -q --allow-empty -m bad')).passed).toBe(false);
    expect((await same('git checkout -qb other')).log).toEqual(['checkout in .: <1>']);
  });

  test('symlinks are passed in a repository that has some', async (context) => {
    const jobs = [{ run: 'spy any {staged_files}' }, { run: 'spy links {staged_files}', file_types: 'symlink' }];
    const { same } = await twins(context, preCommit(...jobs), (box) => box.sh('ln -s lefthook.yml old'));
    expect((await same(`ln -s a new; ${COMMIT}`, filesNamed('a'))).log).toEqual([
      'any in .: <a> <new>',
      'links in .: <new>',
    ]);
  });
});
