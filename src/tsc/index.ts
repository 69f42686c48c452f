// Gives the verdict that `tsc -b` would give in a fresh clone, without writing to the work tree.
import { join } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { TSCONFIG } from '../ecosystems/names.ts';
import { indexListing } from '../git/index-listing.ts';
import type { ProcessAction, RunStep, StepOutcome } from '../languages/language.ts';
import { stateFolderOf } from '../store/state.ts';
import { remember } from '../support/collections.ts';
import type { Scratch } from '../support/scratch.ts';
import type { View } from '../view/view.ts';
import { invocationOf } from './args.ts';
import { canMirror } from './build.ts';
import { check } from './check.ts';
import { NestedRuns } from './nested.ts';
import { isOwn, typescriptVersionOf } from './packages.ts';
import { Projects } from './projects.ts';
import { buildAndCheck } from './references.ts';
import { combined, type Member, type Session, type Team, type Verdict, type Work } from './session.ts';
import { withStaleBuilds } from './stale-builds.ts';
import { workOf } from './work.ts';

/** The hooks of one run that start tsc, or a program that wraps it. */
export class TypeScriptHooks {
  private readonly teams = new Map<Hook['origin'], Map<string, Team>>();

  constructor(
    private readonly view: View,
    private readonly scratch: Scratch,
  ) {}

  /** Where tsc would use no config, the row's plain command stays. All are added before any runs. */
  add(hook: Hook, directory: string, action: ProcessAction): ProcessAction {
    const invocation = hook.passFilenames ? undefined : invocationOf(hook.args, directory);
    if (!invocation) return action;
    const member = { ...invocation, directory, hook, program: action.argv[0] ?? '' };
    const version = typescriptVersionOf(member.program);
    const ofEntry = remember(this.teams, hook.origin, () => new Map<string, Team>());
    const team = remember(ofEntry, version, () => ({ version, compiler: `${hook.id}-${version}`, members: [] }));
    team.members.push(member);
    return { ...action, steps: async (run): Promise<StepOutcome> => judge(await this.open(member, team, run), member) };
  }

  /** An earlier hook may have changed a config, so they are read when the hook's turn comes. */
  private async open(member: Member, team: Team, run: RunStep): Promise<Session> {
    const { repo, signal, outlastsRun } = this.view;
    const listed = (await indexListing(repo)).paths.flatMap((path) =>
      TSCONFIG.test(path) ? join(repo.root, path) : [],
    );
    const projects = new Projects(repo.root, [
      ...new Set([...listed, ...team.members.flatMap(({ configs }) => configs)]),
    ]);
    const nestedIn = ({ directory, hook }: Member): NestedRuns => new NestedRuns(directory, hook, projects);
    const works = new Map<Member, Work>();
    return {
      ...member,
      ...{ repo, projects, team, run, signal },
      nested: nestedIn(member),
      state: stateFolderOf(outlastsRun ? repo.root : undefined, this.scratch),
      workOf: (other) => remember(works, other, () => workOf(other, nestedIn(other), projects)),
    };
  }
}

async function judge(session: Session, member: Member): Promise<Verdict> {
  const work = session.workOf(member);
  const { built, checked } = work;
  const { root } = session.repo;
  const isMirrored = built.length > 0 && canMirror(root, built) && checked.every(({ path }) => isOwn(root, path));
  const verdict = isMirrored && (await buildAndCheck(session, work));
  if (verdict) return withStaleBuilds(session, verdict, []);

  const verdicts: Verdict[] = [];
  for (const project of new Set([...built.filter((one) => !one.isSolution && !session.nested.judges(one)), ...checked]))
    verdicts.push(await check(session, project));
  return withStaleBuilds(session, combined(verdicts), built);
}
