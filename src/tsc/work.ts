// Which projects a hook answers for, and what has to be built for them.
import type { NestedRuns } from './nested.ts';
import { inDependencyOrder, type Projects } from './projects.ts';
import type { Member, Work } from './session.ts';

export function workOf({ configs, flags }: Member, nested: NestedRuns, projects: Projects): Work {
  const named = configs.map((path) => projects.at(path));
  const behindSolutions = inDependencyOrder(named, (one) => (one.isSolution ? projects.referencesOf(one) : []));
  const own = behindSolutions.filter((project) => !project.isSolution && !nested.judges(project));
  // `tsc -b` takes no compiler options, so with some, a library is checked like any other project.
  const checked = own.filter((project) => flags.length > 0 || !projects.libraries.includes(project));
  const built = projects.withNeeds(own.flatMap((one) => (checked.includes(one) ? projects.needsOf(one) : one)));
  return { own, checked, built };
}
