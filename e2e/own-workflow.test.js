import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';

const content = readFileSync(join(PROJECT_ROOT, '.github/workflows/ci.yml'), 'utf8');
const { jobs } = parse(content);

test("GitHub's own parser accepts this repository's workflow, which covers three systems", () => {
  const errorsIn = (text) =>
    parseWorkflow({ name: 'ci.yml', content: text }, new NoOperationTraceWriter()).context.errors.getErrors();
  expect(errorsIn(content)).toEqual([]);
  expect(errorsIn(content.replace('matrix.node', 'matrices.node'))).toHaveLength(1);
  expect(Object.values(jobs).map((job) => job['runs-on'].split('-')[0])).toEqual(['ubuntu', 'macos', 'windows']);
});

test('the trial of the Windows job passes here', async () => {
  const box = new Sandbox();
  const env = { RUNNER_TEMP: box.out, GITHUB_WORKSPACE: PROJECT_ROOT };
  const { exitCode, all } = await box.sh(jobs.windows.steps.find(({ name }) => name).run, { env });
  expect(exitCode, all).toBe(0);
});
