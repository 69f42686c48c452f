import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { builtin, PROJECT_ROOT, Sandbox, shell } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';

const example = (name) => readFileSync(join(PROJECT_ROOT, 'examples/ci', name), 'utf8');
const ODD = "it's $(odd)";
const NO_COMMIT = '0'.repeat(40);

/** Three projects. The last commit changes two of them, and breaks a file in one. */
async function monorepo() {
  const box = new Sandbox();
  const log = shell('log', 'for f; do echo "$f"; done >>$OUT/log', { files: '\\.json$' });
  for (const folder of ['api', ODD, 'idle'])
    box
      .config([log, builtin('check-json')], { folder })
      .write({ [`${folder}/${folder[0]}${folder.length}.json`]: '1' });
  box.config([]).write({ '.gitignore': 'node_modules\n', 'package.json': '{}' });
  copyFileSync(await packTarball(box), box.path('prek-ts.tgz'));
  Object.assign(box.env, { npm_config_offline: 'true', npm_config_audit: 'false' });
  expect((await box.sh('npm install --save-dev ./prek-ts.tgz')).exitCode).toBe(0);
  const base = box.commit().git('rev-parse', 'HEAD');
  box.write({ 'api/a3.json': '\n{', [`${ODD}/i11.json`]: '2' }).commit();
  return { box, base };
}

let clones = 0;

async function runJob(box, scripts, env) {
  const cwd = `../job${clones++}`;
  box.git('clone', '-q', '.', cwd);
  const script = scripts.join('\n');
  return { ...(await execa('bash', ['-eo', 'pipefail', '-c', script], box.options({ cwd, env, all: true }))), cwd };
}

test("GitHub's own parser accepts the workflow", () => {
  const errorsIn = (content) =>
    parseWorkflow({ name: 'prek.yml', content }, new NoOperationTraceWriter()).context.errors.getErrors();
  expect(errorsIn(example('github.yml'))).toEqual([]);
  expect(errorsIn(example('github.yml').replace('needs.plan.result', 'need.plan.result'))).toHaveLength(1);
});

test('the GitHub jobs check what a pull request changed', async () => {
  const { box, base } = await monorepo();
  const { jobs } = parse(example('github.yml'));
  const scripts = (name) => jobs[name].steps.flatMap(({ run }) => run ?? []);
  const on = (event) => {
    box.write({ '../event.json': JSON.stringify({ repository: { default_branch: 'main' }, ...event }) });
    return { GITHUB_ACTIONS: 'true', GITHUB_EVENT_PATH: box.path('../event.json') };
  };
  const plan = async (env) => {
    const { exitCode, all } = await runJob(box, scripts('plan'), { ...env, GITHUB_OUTPUT: box.path('../output') });
    expect(exitCode, all).toBe(0);
    return JSON.parse(box.read('../output').split('matrix=').at(-1)).include;
  };
  const firstPush = on({ ref: 'refs/heads/main', before: NO_COMMIT });
  expect((await plan(firstPush)).map(({ name }) => name)).toEqual(['api', 'idle', ODD]);

  const env = on({ pull_request: { base: { sha: base } } });
  const results = [];
  for (const { selectors } of await plan(env))
    results.push(await runJob(box, scripts('hooks'), { ...env, SELECTORS: JSON.stringify(selectors, null, 2) }));
  expect(results.map(({ exitCode }) => exitCode)).toEqual([1, 0]);
  expect(results[0].stdout).toMatch(/^::error file=api\/a3\.json,line=2,/m);
  expect(box.takeLog()).toEqual(['a3.json', 'i11.json']);

  const verdict = async (PLAN, HOOKS) => (await box.sh(scripts('result')[0], { env: { PLAN, HOOKS } })).exitCode;
  expect([await verdict('success', 'skipped'), await verdict('success', 'failure')]).toEqual([0, 1]);
  expect(await verdict('failure', 'skipped')).toBe(1);
});

test('the GitLab jobs share the work, and each leaves a JUnit report', async () => {
  const { box, base } = await monorepo();
  const { script, parallel, artifacts } = parse(example('gitlab.yml')).prek;
  for (const [event, files] of [
    [{ CI_MERGE_REQUEST_DIFF_BASE_SHA: base }, ['a3.json', 'i11.json']],
    [{ CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: NO_COMMIT }, ['a3.json', 'i11.json', 'i4.json']],
  ]) {
    const outcomes = [];
    for (let index = 1; index <= parallel; index++) {
      const env = { CI_NODE_INDEX: index, CI_NODE_TOTAL: parallel, CI_DEFAULT_BRANCH: 'main', ...event };
      const { exitCode, cwd } = await runJob(box, script, env);
      outcomes.push(`${exitCode} ${box.read(`${cwd}/${artifacts.reports.junit}`).includes('<failure')}`);
    }
    expect([outcomes.sort(), box.takeLog().sort()]).toEqual([['0 false', '0 false', '1 true'], files]);
  }
});
