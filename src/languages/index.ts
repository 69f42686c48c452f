import { basename } from 'node:path';
import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import type { LanguageName } from '../config/names.ts';
import { errorAt } from '../config/source.ts';
import type { Build, Store } from '../store/store.ts';
import type { Scratch } from '../support/scratch.ts';
import { fail } from './fail.ts';
import { commandOf } from './kit/entry.ts';
import type { EnvironmentInfo } from './kit/environments.ts';
import type { Action, Environment, HookContext, Language } from './language.ts';
import { pygrep } from './pygrep.ts';
import { script } from './script.ts';
import { system } from './system.ts';

const LANGUAGES: Partial<Record<LanguageName, () => Language | Promise<Language>>> = {
  fail: () => fail,
  pygrep: () => pygrep,
  script: () => script,
  system: () => system,
  node: async () => (await import('./node.ts')).node,
  python: async () => (await import('./python.ts')).python,
};

export interface Placement {
  /** The hook's project. */
  project: { directory: string; configFile: string };
  store: Store;
  scratch: Scratch;
}

/** Installs whatever the hook needs, and says how to run it. */
export async function prepareHook(hook: Hook, placement: Placement): Promise<Action> {
  if (hook.source.kind === 'builtin') {
    const { id, standsIn } = hook.source;
    await refuseUnsupportedOptions(
      hook,
      standsIn ? { dependencies: true, version: true } : { version: true },
      'a builtin hook',
    );
    return {
      kind: 'in-process',
      builtin: id,
      args: [...((standsIn && builtinById(id).standInArgs) || []), ...hook.args],
    };
  }
  const language = await languageOf(hook);
  const context = contextOf(hook, placement);
  const { environment, variables } = await enterEnvironment(hook, placement);
  const action = await (language.action ?? commandOf)(hook, context, environment);
  if (!Array.isArray(action)) return action;
  return {
    kind: 'process',
    argv: action,
    variables,
    identity: environment && [environment.toolchain.version, basename(environment.folder)],
  };
}

/** Installs the hook's environment, if its language has one. */
export async function enterEnvironment(
  hook: Hook,
  placement: Placement,
): Promise<{ environment?: Environment; variables: NodeJS.ProcessEnv }> {
  const builder = hook.source.kind === 'builtin' ? undefined : (await languageOf(hook)).environment;
  if (!builder) return { variables: {} };
  const { store, project } = placement;
  const { environmentOf, environmentRecipe, variablesOf } = await import('./kit/environments.ts');
  (await import('../store/users.ts')).rememberUser(store, project);
  const environment = environmentOf(
    await store.obtain(await environmentRecipe(builder, hook, contextOf(hook, placement), store)),
  );
  return { environment, variables: variablesOf(builder, environment) };
}

/** The build that the hook would use, if it is already there. */
export async function existingEnvironment(
  hook: Hook,
  placement: Placement,
): Promise<Build<EnvironmentInfo> | undefined> {
  const builder = hook.source.kind === 'builtin' ? undefined : (await languageOf(hook)).environment;
  const { environmentRecipe } = await import('./kit/environments.ts');
  return (
    builder && placement.store.find(await environmentRecipe(builder, hook, contextOf(hook, placement), placement.store))
  );
}

function contextOf({ source }: Hook, { project: { directory }, scratch }: Placement): HookContext {
  return {
    directory,
    hookRepo: source.kind === 'remote' ? source.folder : directory,
    scratchFile: (name, text) => scratch.write(name, text),
  };
}

async function languageOf(hook: Hook): Promise<Language> {
  const language = await LANGUAGES[hook.language]?.();
  if (!language) {
    const message = `the hook \`${hook.id}\` needs the language \`${hook.language}\`, which this version cannot run`;
    throw await errorAt(hook.origin, 'language', message, `Use \`language: system\`, or pass \`--skip ${hook.id}\`.`);
  }
  await refuseUnsupportedOptions(hook, language.supports, `the language \`${hook.language}\``);
  return language;
}

async function refuseUnsupportedOptions(hook: Hook, supports: Language['supports'], subject: string): Promise<void> {
  const unsupported = {
    shell: hook.shell && !supports.shell,
    additional_dependencies: hook.additionalDependencies.length > 0 && !supports.dependencies,
    language_version: !['default', 'system'].includes(hook.languageVersion.request) && !supports.version,
  };
  const key = Object.entries(unsupported).find(([, isSet]) => isSet)?.[0];
  if (key)
    throw await errorAt(
      hook.origin,
      key,
      `${subject} cannot honour \`${key}\``,
      `Remove it from the hook \`${hook.id}\`.`,
    );
}
