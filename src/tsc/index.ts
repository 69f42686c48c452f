// Gives the verdict that `tsc -b` would give in a fresh clone, without writing to the work tree.
import { join } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { TSCONFIG } from '../ecosystems/names.ts';
import { indexListing } from '../git/index-listing.ts';
import type { ProcessAction, RunStep, StepOutcome } from '../languages/language.ts';
import { stateFolderOf } from '../store/state.ts';
import type { Scratch } from '../support/scratch.ts';
import type { View } from '../view/view.ts';
import { invocationOf } from './args.ts';
import { buildAndCheck, canMirror, needsOf } from './build.ts';
import { check } from './check.ts';
import { NestedRuns } from './nested.ts';
import { inDependencyOrder, type Project, Projects } from './projects.ts';
import { combined, type Session, type Verdict } from './session.ts';
import { withStaleBuilds } from './stale-builds.ts';

interface Setting {
  view: View;
  directory: string;
  scratch: Scratch;
}

/** Where tsc would use no config, the row's plain command stays. */
export function withTypeScriptSteps(hook: Hook, action: ProcessAction, setting: Setting): ProcessAction {
  const { view, directory, scratch } = setting;
  const invocation = hook.passFilenames ? undefined : invocationOf(hook.args, directory);
  if (!invocation) return action;
  const steps = async (run: RunStep): Promise<StepOutcome> => {
    const { repo, signal } = view;
    const configs = (await indexListing(repo)).paths.flatMap((path) =>
      TSCONFIG.test(path) ? join(repo.root, path) : [],
    );
    const projects = new Projects([...configs, ...invocation.configs]);
    const nested = new NestedRuns(directory, hook.nested, hook.args, projects);
    const state = stateFolderOf(view.isTemporary ? undefined : repo.root, scratch);
    const command = { toolId: hook.id, program: action.argv[0] ?? '', flags: invocation.flags, directory };
    return judge(
      { ...command, repo, projects, nested, state, run, signal },
      invocation.configs.map((path) => projects.at(path)),
    );
  };
  return { ...action, steps };
}

async function judge(session: Session, named: Project[]): Promise<Verdict> {
  const { projects, nested, flags } = session;
  const behindSolutions = inDependencyOrder(named, (one) => (one.isSolution ? projects.referencesOf(one) : []));
  const own = behindSolutions.filter((project) => !project.isSolution && !nested.judges(project));
  // `tsc -b` takes no compiler options, so with some, a library is checked like any other project.
  const checked = own.filter((project) => flags.length > 0 || !projects.libraries.includes(project));
  const needs = needsOf(session);
  const built = inDependencyOrder(
    own.flatMap((project) => (checked.includes(project) ? needs(project) : project)),
    needs,
  );
  if (built.length > 0 && canMirror(session, built))
    return withStaleBuilds(session, await buildAndCheck(session, built, checked), []);

  const verdicts: Verdict[] = [];
  for (const project of new Set([...built.filter((one) => !one.isSolution && !nested.judges(one)), ...checked]))
    verdicts.push(await check(session, project));
  return withStaleBuilds(session, combined(verdicts), built);
}
