import { relative, resolve } from 'node:path';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { asPrefix, toPosix } from '../support/paths.ts';
import { didYouMean } from '../support/suggest.ts';
import { parseSelector, type Selector } from './selector.ts';
import { SelectorIndex } from './selector-index.ts';

export interface SelectionOptions {
  include?: string[];
  skip?: string[];
  anyGroup?: string[];
  everyGroup?: string[];
  noGroup?: string[];
  ignoresSkipVariables?: boolean;
}

/** What selectors look at. `project` is the path of the hook's project. */
export interface Selectable {
  project: string;
  id: string;
  alias: string;
  groups: string[];
}

const UNGROUPED = '@ungrouped';

export class Selectors {
  private include: SelectorIndex;
  private skip: SelectorIndex;
  private projects = new Set<string>();
  private readonly groups: Record<'--group' | '--require-group' | '--no-group', string[]>;

  constructor(
    options: SelectionOptions,
    private readonly root: string,
    private readonly cwd: string,
  ) {
    this.include = new SelectorIndex((options.include ?? []).map((text) => parseSelector(text, text, { root, cwd })));
    this.skip = new SelectorIndex(skipTexts(options).map(([text, label]) => parseSelector(text, label, { root, cwd })));
    this.groups = {
      '--group': options.anyGroup ?? [],
      '--require-group': options.everyGroup ?? [],
      '--no-group': options.noGroup ?? [],
    };
    const invalid = Object.values(this.groups)
      .flat()
      .find((name) => name !== UNGROUPED && !/^[^@\s]\S*$/.test(name));
    if (invalid !== undefined) {
      throw new PrekError(`\`${invalid}\` is not a group name`, {
        hint: `A name has no spaces, and only \`${UNGROUPED}\` starts with \`@\`.`,
      });
    }
  }

  /** Reads the selectors again, now that more is known of which projects there are. */
  learnProjects(projects: string[]): void {
    // One that is skipped because its config cannot be read is not named a second time.
    this.projects = new Set([...this.projects, ...projects]);
    const around = { root: this.root, cwd: this.cwd, projects: this.projects };
    const reread = ({ text, label }: Selector): Selector => parseSelector(text, label, around);
    this.include = new SelectorIndex(this.include.all.map(reread));
    this.skip = new SelectorIndex(this.skip.all.map(reread));
  }

  get namesHooks(): boolean {
    return this.include.all.length > 0;
  }

  get usesGroups(): boolean {
    return Object.values(this.groups).some((names) => names.length > 0);
  }

  /** Whether any hook of the project could be selected. */
  reachesProject(project: string): boolean {
    if (this.skip.covering(project).some(({ hook }) => hook === undefined)) return false;
    return !this.namesHooks || this.include.covering(project).length > 0;
  }

  /** Whether a project below this one may be asked for by name. */
  reachesBelow(above: string): boolean {
    return this.include.all.some(({ project, glob }) => {
      if (project === undefined) return false;
      return project.startsWith(asPrefix(above)) || (glob && asPrefix(above).startsWith(asPrefix(project)));
    });
  }

  /** A skipped hook is still reported; one that is left out is not. */
  judge(hook: Selectable): 'selected' | 'skipped' | 'left-out' {
    const isIn = (group: string): boolean => isInGroup(hook, group);
    const wanted =
      this.reachesProject(hook.project) &&
      (!this.namesHooks || this.include.matching(hook).length > 0) &&
      (this.groups['--group'].length === 0 || this.groups['--group'].some(isIn)) &&
      this.groups['--require-group'].every(isIn) &&
      !this.groups['--no-group'].some(isIn);
    if (!wanted) return 'left-out';
    return this.skip.matching(hook).length > 0 ? 'skipped' : 'selected';
  }

  /** For each selector that names a hook rather than a project, those of `hooks` that it reaches. */
  byName<T>(hooks: T[], describe: (hook: T) => Selectable): { text: string; reached: T[] }[] {
    return [...this.include.deal(hooks, describe)]
      .filter(([{ hook }]) => hook !== undefined)
      .map(([{ text }, reached]) => ({ text, reached }));
  }

  seeksUnknownHook(hooks: Selectable[]): boolean {
    return this.byName(hooks, (hook) => hook).some(({ reached }) => reached.length === 0);
  }

  /** A warning for each selector that matches none of the workspace's hooks. */
  async unmatched(hooks: Selectable[]): Promise<Diagnostic[]> {
    const warnings: Diagnostic[] = [];
    const dealt = [this.include, this.skip].flatMap((index) => [...index.deal(hooks, (hook) => hook)]);
    for (const [selector, reached] of dealt) {
      // A skipped project may have been skipped because its config cannot be read.
      const skipsProject = selector.hook === undefined && this.skip.all.includes(selector);
      if (reached.length > 0 || (skipsProject && selector.exists)) continue;
      const hint = selector.fault
        ? `It is no valid glob either: ${selector.fault}.`
        : await didYouMean(
            selector.text,
            hooks.flatMap((hook) =>
              spellingsOf(hook, toPosix(relative(this.cwd, resolve(this.root, hook.project))) || '.'),
            ),
          );
      warnings.push({ message: `selector \`${selector.label}\` did not match any hooks`, hint });
    }
    for (const [flag, names] of Object.entries(this.groups)) {
      for (const name of names.filter((group) => !hooks.some((hook) => isInGroup(hook, group)))) {
        const hint = await didYouMean(
          name,
          hooks.flatMap((hook) => hook.groups),
        );
        warnings.push({ message: `group selector \`${flag}=${name}\` did not match any hooks`, hint });
      }
    }
    return warnings;
  }
}

/** `--skip` wins over `PREK_SKIP`, which wins over `SKIP`. */
function skipTexts({ skip: flags = [], ignoresSkipVariables }: SelectionOptions): [text: string, label: string][] {
  if (flags.length > 0 || ignoresSkipVariables) return flags.map((text) => [text, `--skip=${text}`]);
  const variable = process.env.PREK_SKIP === undefined ? 'SKIP' : 'PREK_SKIP';
  const texts = splitAtCommas(process.env[variable] ?? '').map((text) => text.trim());
  return texts.filter(Boolean).map((text) => [text, `${variable}=${text}`]);
}

/** A comma between braces belongs to a glob. */
function splitAtCommas(list: string): string[] {
  const items: string[] = [];
  const isOpen = (text = ''): boolean => text.split('{').length > text.split('}').length;
  for (const part of list.split(',')) items.push(isOpen(items.at(-1)) ? `${items.pop()},${part}` : part);
  return items.flatMap((item) => (isOpen(item) ? item.split(',') : item));
}

function isInGroup({ groups }: Selectable, group: string): boolean {
  return group === UNGROUPED ? groups.length === 0 : groups.includes(group);
}

function spellingsOf({ id, alias }: Selectable, project: string): string[] {
  return [id.includes(':') ? `:${id}` : id, alias, `${project}/`, `${project}:${id}`];
}
