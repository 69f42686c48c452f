// What GitHub Actions and GitLab CI say about the commits that a job is for.
import { readFileSync } from 'node:fs';
import { isSwitchedOn } from '../support/environment.ts';
import { PrekError, reasonOf } from '../support/errors.ts';

export type CiEvent =
  /** A branch that is meant for `base`. Where that is not known, it is the remote's default branch. */
  | { kind: 'branch'; base: string | undefined; pullRequest?: PullRequest }
  /** The default branch itself. Only a push tells where it stood before. */
  | { kind: 'default-branch'; before: string | undefined };

/** On GitHub. Either commit is undefined if the job is not told of it. */
export interface PullRequest {
  head: string | undefined;
  /** GitHub's merge of `head` into the tip of the base branch. */
  merge: string | undefined;
}

/** The parts of GitHub's webhook payloads that matter here. */
interface Payload {
  pull_request?: { base?: { sha?: string }; head?: { sha?: string } };
  merge_group?: { base_sha?: string };
  repository?: { default_branch?: string };
  ref?: string;
  before?: string;
}

/** Most services set `CI`. A container inside a job may have been given only the variables that name the base. */
export function isInCi(): boolean {
  return isSwitchedOn('CI') || isOnGitHub() || onGitLab() !== undefined;
}

/** Undefined outside these two services. A commit is preferred to a branch: it is the same for every job, and in a fork. */
export function ciEvent(): CiEvent | undefined {
  return isOnGitHub() ? onGitHub() : onGitLab();
}

function isOnGitHub(): boolean {
  return ['GITHUB_ACTIONS', 'GITHUB_BASE_REF', 'GITHUB_EVENT_PATH'].some((name) => process.env[name]);
}

function onGitHub(): CiEvent {
  const { GITHUB_BASE_REF, GITHUB_EVENT_PATH, GITHUB_REF = '', GITHUB_SHA } = process.env;
  const { pull_request, merge_group, repository, ref, before } = GITHUB_EVENT_PATH
    ? readPayload(GITHUB_EVENT_PATH)
    : {};
  const base = pull_request?.base?.sha || merge_group?.base_sha || onOrigin(GITHUB_BASE_REF);
  const merge = /^refs\/pull\/\d+\/merge$/.test(GITHUB_REF) ? GITHUB_SHA : undefined;
  if (base) return { kind: 'branch', base, pullRequest: { head: pull_request?.head?.sha, merge } };
  const main = repository?.default_branch;
  if (before && ref === `refs/heads/${main}`) return { kind: 'default-branch', before };
  // Other events run on the default branch, but their workflows may check out any other.
  return { kind: 'branch', base: onOrigin(main) };
}

function onGitLab(): CiEvent | undefined {
  const { env } = process;
  const base =
    // Set only where HEAD is the result of the merge, which holds the target's own changes too.
    env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA ||
    env.CI_MERGE_REQUEST_DIFF_BASE_SHA ||
    env.CI_EXTERNAL_PULL_REQUEST_TARGET_BRANCH_SHA ||
    onOrigin(env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME);
  if (base) return { kind: 'branch', base };
  if (!env.CI_DEFAULT_BRANCH) return undefined;
  return env.CI_COMMIT_BRANCH === env.CI_DEFAULT_BRANCH
    ? { kind: 'default-branch', before: env.CI_COMMIT_BEFORE_SHA }
    : { kind: 'branch', base: onOrigin(env.CI_DEFAULT_BRANCH) };
}

function onOrigin(branch: string | undefined): string | undefined {
  return branch ? `origin/${branch}` : undefined;
}

function readPayload(file: string): Payload {
  try {
    return JSON.parse(readFileSync(file, 'utf8')) ?? {};
  } catch (error) {
    throw new PrekError(`cannot read \`${file}\`, which GITHUB_EVENT_PATH names: ${reasonOf(error)}`, {
      hint: 'Make it readable here, or name the base with `--base REF` or PREK_BASE.',
    });
  }
}
