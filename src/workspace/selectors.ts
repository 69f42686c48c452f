import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { pathWithin, toPosix } from '../support/paths.ts';
import { didYouMean } from '../support/suggest.ts';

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

/** `hook` alone reaches every project, `project` alone reaches it and those below, both together reach one hook. */
interface Selector {
  project?: string;
  hook?: string;
  /** Whether the project's folder exists. */
  exists?: boolean;
  text: string;
  /** How the user gave it, for messages. */
  label: string;
}

const UNGROUPED = '@ungrouped';

export class Selectors {
  private readonly include: Selector[];
  private readonly skip: Selector[];
  private readonly groups: Record<'--group' | '--require-group' | '--no-group', string[]>;

  constructor(
    options: SelectionOptions,
    private readonly root: string,
    private readonly cwd: string,
  ) {
    this.include = (options.include ?? []).map((text) => parseSelector(text, text, root, cwd));
    this.skip = skipTexts(options).map(([text, label]) => parseSelector(text, label, root, cwd));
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

  get namesHooks(): boolean {
    return this.include.length > 0;
  }

  get usesGroups(): boolean {
    return Object.values(this.groups).some((names) => names.length > 0);
  }

  /** Whether any hook of the project could be selected. */
  reachesProject(project: string): boolean {
    if (this.skip.some((selector) => selector.hook === undefined && coversProject(selector, project))) return false;
    return !this.namesHooks || this.include.some((selector) => coversProject(selector, project));
  }

  /** A skipped hook is still reported; one that is left out is not. */
  judge(hook: Selectable): 'selected' | 'skipped' | 'left-out' {
    const isIn = (group: string): boolean => isInGroup(hook, group);
    const wanted =
      this.reachesProject(hook.project) &&
      (!this.namesHooks || this.include.some((selector) => matches(selector, hook))) &&
      (this.groups['--group'].length === 0 || this.groups['--group'].some(isIn)) &&
      this.groups['--require-group'].every(isIn) &&
      !this.groups['--no-group'].some(isIn);
    if (!wanted) return 'left-out';
    return this.skip.some((selector) => matches(selector, hook)) ? 'skipped' : 'selected';
  }

  seeksUnknownHook(hooks: Selectable[]): boolean {
    return this.include.some(
      (selector) => selector.hook !== undefined && !hooks.some((hook) => matches(selector, hook)),
    );
  }

  /** A warning for each selector that matches none of the workspace's hooks. */
  async unmatched(hooks: Selectable[]): Promise<Diagnostic[]> {
    const warnings: Diagnostic[] = [];
    for (const selector of [...this.include, ...this.skip]) {
      // A skipped project may have been skipped because its config cannot be read.
      const skipsProject = selector.hook === undefined && this.skip.includes(selector);
      if (hooks.some((hook) => matches(selector, hook)) || (skipsProject && selector.exists)) continue;
      const hint = await didYouMean(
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

/** The same selector, as it would be typed in the workspace root. */
export function selectorFromRoot(text: string, root: string, cwd: string): string {
  const { project, hook } = parseSelector(text, text, root, cwd);
  if (project === undefined) return text;
  return `./${project}${hook === undefined ? '/' : `:${hook}`}`;
}

/** `--skip` wins over `PREK_SKIP`, which wins over `SKIP`. */
function skipTexts({ skip: flags = [], ignoresSkipVariables }: SelectionOptions): [text: string, label: string][] {
  if (flags.length > 0 || ignoresSkipVariables) return flags.map((text) => [text, `--skip=${text}`]);
  const variable = process.env.PREK_SKIP === undefined ? 'SKIP' : 'PREK_SKIP';
  const texts = (process.env[variable] ?? '').split(',').map((text) => text.trim());
  return texts.filter(Boolean).map((text) => [text, `${variable}=${text}`]);
}

function parseSelector(text: string, label: string, root: string, cwd: string): Selector {
  const invalid = (reason: string): PrekError =>
    new PrekError(`invalid selector \`${label}\`: ${reason}`, { hint: 'Write `HOOK`, `PROJECT/` or `PROJECT:HOOK`.' });
  // A project's own name may hold colons.
  const colons = [...text.matchAll(/:/g)].map(({ index }) => index);
  const endsFolder = (index: number): boolean => index === 0 || existsSync(resolve(cwd, text.slice(0, index)));
  const colon = (colons.length > 1 ? colons.find(endsFolder) : undefined) ?? colons[0] ?? -1;
  const isProject = colon < 0 && (text === '.' || text.includes('/'));
  const hook = isProject ? undefined : text.slice(colon + 1);
  if (hook === '') throw invalid('the hook id is empty');
  if (!isProject && colon <= 0) return { hook, text, label };

  const folder = resolve(cwd, isProject ? text : text.slice(0, colon));
  const project = pathWithin(root, folder);
  if (project === undefined) throw invalid('the path is outside the workspace root');
  return { project: project || '.', hook, text, label, exists: existsSync(folder) };
}

function coversProject({ project, hook }: Selector, path: string): boolean {
  if (project === undefined || project === path) return true;
  return hook === undefined && (project === '.' || path.startsWith(`${project}/`));
}

function matches(selector: Selector, { project, id, alias }: Selectable): boolean {
  return coversProject(selector, project) && [undefined, id, alias].includes(selector.hook);
}

function isInGroup({ groups }: Selectable, group: string): boolean {
  return group === UNGROUPED ? groups.length === 0 : groups.includes(group);
}

function spellingsOf({ id, alias }: Selectable, project: string): string[] {
  return [id.includes(':') ? `:${id}` : id, alias, `${project}/`, `${project}:${id}`];
}
