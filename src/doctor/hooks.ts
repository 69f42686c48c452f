import type { Hook } from '../config/hook.ts';
import { errorAt } from '../config/source.ts';
import type { Repository } from '../git/repository.ts';
import { contextOf, existingEnvironment, languageOf, type Placement } from '../languages/index.ts';
import { needsOf } from '../languages/kit/environments.ts';
import { downloadFor, type ToolchainSpec, type ToolchainWish, toolchainsFor } from '../languages/kit/toolchain.ts';
import { unloadablePlugins } from '../run/external/plugin.ts';
import { prepareJob } from '../run/prepare.ts';
import type { Store } from '../store/store.ts';
import { statOrNothing } from '../support/disk.ts';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { Scratch } from '../support/scratch.ts';
import { countOf } from '../support/wording.ts';
import { DISK_RULES } from '../view/rules.ts';
import { spreadHooks } from '../workspace/each.ts';
import { installSlots } from '../workspace/environments.ts';
import { type ConfiguredHook, configuredHooks, HookResolver, isPlugin, placeholderFor } from '../workspace/hooks.ts';
import type { LoadedProjects } from '../workspace/load-each.ts';
import { lentBy } from '../workspace/selection.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Findings } from './findings.ts';
import { LockedPrograms } from './locked.ts';
import { obstacleTo } from './programs.ts';

export interface ResolvedHook {
  entry: ConfiguredHook;
  hook: Hook;
}

/** Whether each hook has what it needs to start. Hook repositories are cloned, since only they can tell. */
export async function checkHooks(
  repo: Repository,
  loaded: LoadedProjects,
  store: Store,
  findings: Findings,
): Promise<ResolvedHook[]> {
  const { projects } = loaded;
  const [resolver, slots, scratch] = [new HookResolver(store, findings.warn), installSlots(), new Scratch()];
  const entries = projects.flatMap(configuredHooks);
  const resolutions = entries.map((entry) => resolver.resolve(entry));
  await Promise.allSettled(resolutions);
  const placesFor = await placesOfHooks(repo, loaded, findings);
  const checker = new HookChecker(store, scratch, findings.warn);
  const resolved: ResolvedHook[] = [];
  try {
    for (const [i, entry] of entries.entries()) {
      const hook = await findings.attempt(() => resolutions[i] as Promise<Hook>);
      resolved.push({ entry, hook: hook ?? placeholderFor(entry) });
      if (!hook || hook.source.kind === 'plugin') continue;
      // One fault for each hook is enough, however many folders share it.
      await findings.attempt(async () => {
        for (const place of placesFor(hook, entry.project)) await checker.check(lentBy(entry.project, hook), place);
      });
    }
  } finally {
    scratch.remove();
  }
  const faults = await Promise.all(projects.map((project) => slots.run(() => pluginFaults(project, store))));
  for (const fault of faults.flat()) findings.fault(fault);
  const later = checker.unbuilt > 0 ? `; ${checker.unbuilt} will be installed on first use` : '';
  findings.summary = countOf(entries.length, 'hook') + later;
  return resolved;
}

/** With `each`, a tool is sought from every folder in which it runs. */
async function placesOfHooks(
  repo: Repository,
  { root, projects }: LoadedProjects,
  findings: Findings,
): Promise<(hook: Hook, owner: Project) => Project[]> {
  const usesEach = projects.flatMap(configuredHooks).some(({ settings }) => settings.each);
  const spread = usesEach ? await spreadHooks({ repo, rules: DISK_RULES }, root, projects, findings.warn) : undefined;
  return (hook, owner) =>
    spread && hook.source.kind === 'tool' && hook.each.length > 0
      ? spread.placesOf(owner, hook).filter(({ directory }) => statOrNothing(directory))
      : [owner];
}

async function pluginFaults(project: Project, store: Store): Promise<Diagnostic[]> {
  const { config, directory, configFile } = project;
  if (!config.autohooksMode) return [];
  const plugins = configuredHooks(project)
    .filter(isPlugin)
    .map(({ settings }) => settings.id);
  const options = { cwd: directory, signal: store.options.signal };
  return (await unloadablePlugins(plugins, config.autohooksMode, options)).map(({ message, hint }) => ({
    message: `in \`${displayPath(configFile)}\`, ${message}`,
    hint,
  }));
}

class HookChecker {
  unbuilt = 0;
  private readonly sought = new Set<string>();
  private readonly locked: LockedPrograms;

  constructor(
    private readonly store: Store,
    private readonly scratch: Scratch,
    private readonly warn: Findings['warn'],
  ) {
    this.locked = new LockedPrograms(store.options.signal);
  }

  /** Throws what a run would stumble on. */
  async check(hook: Hook, project: Project): Promise<void> {
    const placement: Placement = { project, store: this.store, scratch: this.scratch };
    const language = hook.source.kind === 'builtin' ? undefined : await languageOf(hook);
    const builder = language?.environment ?? (language?.runtime && { toolchain: language.runtime });
    const isBuilt = !language?.environment || Boolean(await existingEnvironment(hook, placement));
    if (!isBuilt) this.unbuilt++;
    // What a container holds cannot be seen without starting it.
    if (builder && (!isBuilt || language?.isContained)) {
      const { wish } = await needsOf(builder, hook, contextOf(hook, placement));
      return refuse(hook, await this.lackOfToolchain(builder.toolchain, wish));
    }
    const job = await prepareJob(hook, placement);
    if (job.kind !== 'process') return;
    await refuse(hook, obstacleTo(job, project.directory), 'entry');
    const standIn = await this.locked.standInOf(hook, job, project);
    if (standIn) this.warn(await errorAt(hook.origin, 'id', standIn.message, standIn.hint));
  }

  /** Each lack is told for the first hook that meets it. */
  private async lackOfToolchain(spec: ToolchainSpec, wish: ToolchainWish): Promise<Diagnostic | undefined> {
    const key = JSON.stringify([spec.name, wish]);
    if (this.sought.has(key)) return undefined;
    this.sought.add(key);
    try {
      await toolchainsFor(spec, { ...wish, mayDownload: false }, this.store).next();
      return undefined;
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      const { message, hint } = error;
      return { message, hint: downloadFor(spec, wish) ? `${hint}\nOr let \`prek prepare-hooks\` download one.` : hint };
    }
  }
}

async function refuse(hook: Hook, obstacle: Diagnostic | undefined, key = 'id'): Promise<void> {
  if (obstacle)
    throw await errorAt(hook.origin, key, `the hook \`${hook.id}\` cannot run: ${obstacle.message}`, obstacle.hint);
}
