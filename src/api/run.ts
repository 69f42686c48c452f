import { Semaphore } from '../support/async.ts';
import { takeRemoteVariables } from '../support/remote-variables.ts';
import { failingAs, PrekError } from './errors.ts';
import type { PlannedHook, PlanOptions, Project, RunOptions, RunReport, WorkspaceOptions } from './run-types.ts';

/** A run marks its hooks with its process and may hide unstaged files, so calls take turns. */
const turns = new Semaphore(1);

/** The workspace's projects, deepest first. It clones nothing. */
export function discover(options: WorkspaceOptions = {}): Promise<Project[]> {
  return inTurn(async () => (await import('./pipeline.ts')).discoverProjects(options));
}

/** Which hooks a run would give which files, in report order. It may clone, but it installs and runs nothing. */
export function plan(options: PlanOptions = {}): Promise<PlannedHook[]> {
  return inTurn(async () => (await import('./pipeline.ts')).planHooks(options));
}

/** Does what `prek run` does, and prints nothing. A hook that fails is no error: see `passed`. */
export function run(options: RunOptions = {}): Promise<RunReport> {
  return inTurn(async () => (await import('./pipeline.ts')).runHooks(options));
}

function inTurn<T>(task: () => Promise<T>): Promise<T> {
  return turns.run(() => {
    const putBack = takeRemoteVariables();
    return failingAs(PrekError, task).finally(putBack);
  });
}
