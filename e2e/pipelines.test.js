import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { times } from '../test/helpers/random.js';
import { builtin, PROJECT_ROOT, Sandbox, shell } from './helpers/sandbox.js';
import { realCache, WRITE } from './helpers/shared-cache.js';
import { packTarball } from './helpers/tarball.js';
import { has, locate } from './helpers/toolchains.js';

const example = (name) => readFileSync(join(PROJECT_ROOT, 'examples/ci', name), 'utf8');
const ODD = "it's $(odd)";
const NO_COMMIT = '0'.repeat(40);

/** Three projects. The last commit changes two of them, and breaks a file in one. */
async function monorepo() {
  const box = new Sandbox();
  const log = shell('log', 'for f; do echo "$f"; done >>$OUT/log', { files: '\\.json$', cache: true });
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

/** In a fresh clone, with an empty store. */
async function runJob(box, scripts, variables) {
  const cwd = `../job${clones++}`;
  box.git('clone', '-q', '.', cwd);
  const env = { PREK_HOME: box.path(`${cwd}-store`), ...variables };
  const script = scripts.join('\n');
  return { ...(await execa('bash', ['-eo', 'pipefail', '-c', script], box.options({ cwd, env, all: true }))), cwd };
}

test("GitHub's own parser accepts the workflow", () => {
  const errorsIn = (content) =>
    parseWorkflow({ name: 'prek.yml', content }, new NoOperationTraceWriter()).context.errors.getErrors();
  expect(errorsIn(example('github.yml'))).toEqual([]);
  expect(errorsIn(example('github.yml').replace('needs.plan.result', 'need.plan.result'))).toHaveLength(1);
});

test.runIf(has('turborepo-remote-cache', 'ruff', 'python3'))(
  'the GitHub jobs share the work and the passes, and give one verdict',
  async () => {
    const { box, base } = await monorepo();
    box.config([{ repo: 'tools', hooks: [{ id: 'ruff' }] }]);
    box.write({ 'a.py': 'import os\n\nos.x = y\n', 'requirements-dev.txt': 'pip\n' }).commit();
    const head = box.git('rev-parse', 'HEAD');
    box.git('checkout', '-qb', 'merge', base);
    box.write({ 'idle/i4.json': '2' }).commit().git('merge', '-q', '--no-ff', '-m', 'merge', head);
    await realCache(box);
    // It stands in for actions/setup-python, and has ruff, since the tests reach no index.
    await box.sh(`python3 -m venv ../python; ln -s ${locate('ruff')} ../python/bin/`);

    const { jobs } = parse(example('github.yml'));
    const scripts = (name, { languages = [] } = {}) =>
      jobs[name].steps.flatMap((step) =>
        step.if?.includes("'python'") && !languages.includes('python') ? [] : (step.run ?? []),
      );
    const lastOutput = (name) => box.read('../output').split(`${name}=`).at(-1).trim();
    async function workflow(event, variables) {
      box.write({ '../event.json': JSON.stringify({ repository: { default_branch: 'main' }, ...event }) });
      const paths = { GITHUB_EVENT_PATH: '../event.json', GITHUB_OUTPUT: '../output', RUNNER_TEMP: `../temp${clones}` };
      const env = { GITHUB_ACTIONS: 'true', ...variables };
      for (const [name, path] of Object.entries(paths)) env[name] = box.path(path);
      const plan = await runJob(box, scripts('plan'), env);
      expect(plan.exitCode, plan.all).toBe(0);
      const logs = [];
      for (const job of JSON.parse(lastOutput('matrix')).include) {
        const python = job.languages.includes('python') ? `${box.path('../python/bin')}:` : '';
        const own = { ...env, SHARD: job.shard, PATH: python + box.env.PATH };
        logs.push((await runJob(box, scripts('hooks', job), own)).stdout);
      }
      const { exitCode, cwd } = await runJob(box, scripts('merge'), env);
      const { runs } = JSON.parse(box.read(`${cwd}/prek.sarif`));
      const rules = runs.flatMap(({ results }) => results.map(({ ruleId }) => ruleId));
      return { logs, verdict: [exitCode, lastOutput('complete'), rules], checked: box.takeLog().sort() };
    }

    const request = await workflow(
      { pull_request: { base: { sha: base }, head: { sha: head } } },
      { FILES: '--changed' },
    );
    expect(request).toMatchObject({ verdict: [1, '1', ['api:check-json', 'F821']], checked: ['a3.json', 'i11.json'] });
    expect(request.logs).toEqual([expect.stringMatching(/^::error file=api\/a3\.json,line=2,/m)]);

    box
      .write({ 'api/a3.json': '3', 'a.py': '', ...Object.fromEntries(times(1100, (i) => [`idle/${i}.json`, '1'])) })
      .commit();
    const queue = await workflow({ merge_group: { base_sha: base } }, { FILES: '--all-files', ...WRITE });
    expect([queue.logs.length, queue.verdict, queue.checked.length]).toEqual([2, [0, '1', []], 1103]);
    const push = await workflow({ ref: 'refs/heads/main', before: base }, { FILES: '--all-files', ...WRITE });
    expect(push).toMatchObject({ verdict: [0, '1', []], checked: [] });

    for (const [results, exitCode] of [
      ['success false skipped skipped', 0],
      ['success true success success', 0],
      ['success true failure failure', 1],
      ['success true success failure', 1],
      ['success true skipped skipped', 1],
      ['failure false skipped skipped', 1],
    ]) {
      const [PLAN, HAS_WORK, HOOKS, MERGE] = results.split(' ');
      expect((await box.sh(scripts('result')[0], { env: { PLAN, HAS_WORK, HOOKS, MERGE } })).exitCode, results).toBe(
        exitCode,
      );
    }
    expect(jobs.result.steps[0].env.HAS_WORK).toContain(`'${(await box.prek('matrix --split file')).stdout}'`);
  },
);

test.runIf(has('turborepo-remote-cache'))(
  'the GitLab jobs share the work and the passes, and leave one JUnit report',
  async () => {
    const { box, base } = await monorepo();
    await realCache(box);
    const { hooks, verdict } = parse(example('gitlab.yml'));
    async function pipeline(variables) {
      const folders = [];
      for (let index = 1; index <= hooks.parallel; index++) {
        const env = { CI_NODE_INDEX: index, CI_NODE_TOTAL: hooks.parallel, CI_DEFAULT_BRANCH: 'main', ...variables };
        folders.push((await runJob(box, hooks.script, env)).cwd);
      }
      const download = folders.map((folder) => `cp -R ${folder}/${hooks.artifacts.paths[0]} .`);
      const { exitCode, cwd } = await runJob(box, [...download, ...verdict.script]);
      const failures = box.read(`${cwd}/${verdict.artifacts.reports.junit}`).match(/<failure/g).length;
      return [exitCode, failures, box.takeLog().sort()];
    }
    const push = { CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: NO_COMMIT };
    const request = { CI_MERGE_REQUEST_DIFF_BASE_SHA: base };
    expect(await pipeline(request)).toEqual([1, 1, ['a3.json', 'i11.json']]);
    const token = { CACHE_WRITE_TOKEN: box.env.PREK_REMOTE_TOKEN, PREK_REMOTE_TOKEN: 'replaced' };
    expect(await pipeline({ ...push, ...token })).toEqual([1, 1, ['a3.json', 'i11.json', 'i4.json']]);
    expect(await pipeline(request)).toEqual([1, 1, []]);
  },
);
