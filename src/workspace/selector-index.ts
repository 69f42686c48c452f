// A job of a matrix may have a selector for each of thousands of projects, so they are looked up by folder.
import { groupBy } from '../support/collections.ts';
import { asPrefix, foldersAbove } from '../support/paths.ts';
import { coversProject, type Selector } from './selector.ts';

interface Named {
  project: string;
  id: string;
  alias: string;
}

export class SelectorIndex {
  private readonly byFolder: Map<string, Selector[]>;

  constructor(readonly all: Selector[]) {
    this.byFolder = groupBy(all, ({ project = '' }) => asPrefix(project));
  }

  covering(project: string): Selector[] {
    if (this.all.length === 0) return [];
    const prefix = asPrefix(project);
    return [prefix, ...foldersAbove(prefix)]
      .flatMap((folder) => this.byFolder.get(folder) ?? [])
      .filter((selector) => coversProject(selector, project));
  }

  matching({ project, id, alias }: Named): Selector[] {
    return this.covering(project).filter(({ hook }) => [undefined, id, alias].includes(hook));
  }

  /** For each selector, in their order, the hooks that it matches. */
  deal<T>(hooks: T[], describe: (hook: T) => Named): Map<Selector, T[]> {
    const dealt = new Map(this.all.map((selector): [Selector, T[]] => [selector, []]));
    if (dealt.size === 0) return dealt;
    for (const hook of hooks) for (const selector of this.matching(describe(hook))) dealt.get(selector)?.push(hook);
    return dealt;
  }
}
