// Skips the hooks of a plan whose `skip_when` holds, or whose `only_when` does not.
import type { Hook } from '../config/hook.ts';
import type { Stage } from '../config/names.ts';
import type { Condition } from '../config/schema.ts';
import { errorAt } from '../config/source.ts';
import { compileGlobs } from '../files/glob.ts';
import { currentBranch } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { branchOf, isInState, workingBranch } from '../git/state.ts';
import { isSwitchedOn } from '../support/environment.ts';
import { PrekError } from '../support/errors.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Plan, PlannedHook, ProjectPlan } from './plan.ts';

export interface Circumstances {
  /** The user's own, even if hooks run in a copy. */
  repo: Repository;
  stage: Stage | undefined;
  /** The hooks run in a copy of another commit. */
  isElsewhere: boolean;
  /** What a push sends, and what it would move. */
  localRef: string | undefined;
  remoteRef: string | undefined;
  /** All the refs of the event that git fired, if it gave input. */
  eventRefs?: { localRef: string; remoteRef: string }[] | undefined;
  /** Without these, `env` and `run` are left open, and never skip a hook. */
  env?: NodeJS.ProcessEnv;
  succeeds?: ((command: string, site: ConditionSite) => Promise<boolean>) | undefined;
}

/** Whose condition it is. */
export interface ConditionSite {
  project: Project;
  hook: Hook;
  key: 'skip_when' | 'only_when';
}

interface Finding {
  /** Undefined if it is left open. */
  holds: boolean | undefined;
  fact: string;
}

export async function applyConditions(plan: Plan, circumstances: Circumstances): Promise<Plan> {
  const projects: ProjectPlan[] = [];
  for (const { project, groups } of plan.projects) {
    const judged: PlannedHook[][] = groups.map(() => []);
    for (const [i, group] of groups.entries())
      for (const planned of group) {
        const { hook, skipReason } = planned;
        const reason = skipReason
          ? undefined
          : await (hook.stdin ? reasonToSkipEvent : reasonToSkip)(hook, project, circumstances);
        judged[i]?.push(reason ? { hook, files: [], skipReason: 'condition', reason } : planned);
      }
    projects.push({ project, groups: judged });
  }
  return { ...plan, projects };
}

/** A hook with `stdin` runs once for all the refs of a push, if it would for any. */
async function reasonToSkipEvent(
  hook: Hook,
  project: Project,
  circumstances: Circumstances,
): Promise<string | undefined> {
  const { eventRefs } = circumstances;
  if (!eventRefs) return 'stdin: only git can give this hook its input';
  let reason: string | undefined;
  for (const refs of eventRefs.length > 0 ? eventRefs : [{ localRef: undefined, remoteRef: undefined }]) {
    reason = await reasonToSkip(hook, project, { ...circumstances, ...refs });
    if (!reason) break;
  }
  return reason;
}

async function reasonToSkip(hook: Hook, project: Project, circumstances: Circumstances): Promise<string | undefined> {
  const judge = (key: ConditionSite['key'], tables: Condition[]): Promise<Finding> =>
    anyHolds(tables, (table) => findingsOn(table, { project, hook, key }, circumstances)).catch(
      async (error: unknown) => {
        if (!(error instanceof PrekError)) throw error;
        const message = `cannot judge \`${key}\` of the hook \`${hook.id}\`: ${error.message}`;
        throw await errorAt(hook.origin, key, message, error.hint);
      },
    );
  const skip = await judge('skip_when', hook.skipWhen);
  if (skip.holds) return `skip_when: ${skip.fact || 'true'}`;
  const only = await judge('only_when', hook.onlyWhen ?? [{}]);
  return only.holds === false ? `only_when: ${only.fact || 'false'}` : undefined;
}

/** It asks no more than it must. */
async function anyHolds(tables: Condition[], findings: (table: Condition) => AsyncIterable<Finding>): Promise<Finding> {
  const misses: Finding[] = [];
  for (const table of tables) {
    const finding = await allHold(findings(table));
    if (finding.holds) return finding;
    misses.push(finding);
  }
  return { holds: misses.every(({ holds }) => holds === false) ? false : undefined, fact: factsOf(misses) };
}

async function allHold(findings: AsyncIterable<Finding>): Promise<Finding> {
  const seen: Finding[] = [];
  for await (const finding of findings) {
    if (finding.holds === false) return finding;
    seen.push(finding);
  }
  return { holds: seen.every(({ holds }) => holds) || undefined, fact: factsOf(seen) };
}

function factsOf(findings: Finding[]): string {
  return [...new Set(findings.map(({ fact }) => fact))].join(', and ');
}

/** The command comes last, since it costs the most. */
async function* findingsOn(
  { branch, state, env, run }: Condition,
  site: ConditionSite,
  circumstances: Circumstances,
): AsyncIterable<Finding> {
  if (branch !== undefined) {
    const name = await branchIn(circumstances);
    const holds = name !== undefined && compileGlobs([branch].flat())(name);
    yield { holds, fact: name === undefined ? 'this is no branch' : `the branch is \`${name}\`` };
  }
  if (state !== undefined) {
    const [states, { repo, stage }] = [[state].flat(), circumstances];
    const isOwn = await isAboutThisWorkTree(circumstances);
    const answers = await Promise.all(states.map((one) => isOwn && isInState(repo, one)));
    // Git notes a merge only after that hook.
    const current = states.find((one, i) => answers[i] || (one === 'merge' && stage === 'pre-merge-commit'));
    yield { holds: Boolean(current), fact: `${current ? `a ${current}` : `no ${states.join(' or ')}`} is under way` };
  }
  if (env !== undefined) {
    const holds = circumstances.env && Boolean(circumstances.env[env]);
    yield { holds, fact: `\`${env}\` is ${holds ? 'set' : 'not set'}` };
  }
  if (run !== undefined) {
    const holds = await circumstances.succeeds?.(run, site);
    yield { holds, fact: `\`${run}\` ${holds ? 'succeeds' : 'fails'}` };
  }
}

/** A merge or a rebase here says nothing about another branch, even one at the same commit. */
async function isAboutThisWorkTree({ repo, isElsewhere, localRef = 'HEAD' }: Circumstances): Promise<boolean> {
  return !isElsewhere && (localRef === 'HEAD' || (branchOf(localRef) ?? localRef) === (await currentBranch(repo)));
}

/** CI services check out a commit, and tell its branch in a variable. */
async function branchIn({ repo, remoteRef }: Circumstances): Promise<string | undefined> {
  if (remoteRef !== undefined) return remoteRef.startsWith('refs/') ? branchOf(remoteRef) : remoteRef;
  const { GITHUB_HEAD_REF, GITHUB_REF, CI_MERGE_REQUEST_SOURCE_BRANCH_NAME, CI_COMMIT_BRANCH, CI_COMMIT_TAG } =
    process.env;
  const told = GITHUB_HEAD_REF || branchOf(GITHUB_REF) || CI_MERGE_REQUEST_SOURCE_BRANCH_NAME || CI_COMMIT_BRANCH;
  const name = (await workingBranch(repo)) ?? told;
  if (name || !isSwitchedOn('CI') || GITHUB_REF?.startsWith('refs/tags/') || CI_COMMIT_TAG) return name || undefined;
  throw new PrekError('HEAD is detached, and this CI service names no branch', {
    hint: 'Run `git switch -C BRANCH` before prek.',
  });
}
