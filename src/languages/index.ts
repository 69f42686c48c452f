import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import { hookRepoOf, isAnyVersion } from '../config/hook.ts';
import type { LanguageName } from '../config/names.ts';
import { errorAt } from '../config/source.ts';
import type { Format } from '../findings/format.ts';
import type { Build } from '../store/store.ts';
import { fail } from './fail.ts';
import { commandOf } from './kit/entry.ts';
import type { EnvironmentInfo } from './kit/environments.ts';
import type { Action, Environment, HookContext, Language, Placement, ProcessAction } from './language.ts';
import { pygrep } from './pygrep.ts';
import { script } from './script.ts';
import { system } from './system.ts';

const LANGUAGES: Record<LanguageName, () => Language | Promise<Language>> = {
  fail: () => fail,
  pygrep: () => pygrep,
  script: () => script,
  system: () => system,
  bun: async () => (await import('./bun.ts')).bun,
  conda: async () => (await import('./conda.ts')).conda,
  coursier: async () => (await import('./coursier.ts')).coursier,
  dart: async () => (await import('./dart.ts')).dart,
  deno: async () => (await import('./deno.ts')).deno,
  docker: async () => (await import('./docker.ts')).docker,
  docker_image: async () => (await import('./docker-image.ts')).dockerImage,
  dotnet: async () => (await import('./dotnet.ts')).dotnet,
  golang: async () => (await import('./golang.ts')).golang,
  haskell: async () => (await import('./haskell.ts')).haskell,
  julia: async () => (await import('./julia.ts')).julia,
  lua: async () => (await import('./lua.ts')).lua,
  mise: async () => (await import('./mise.ts')).mise,
  node: async () => (await import('./node.ts')).node,
  perl: async () => (await import('./perl.ts')).perl,
  php: async () => (await import('./php.ts')).php,
  python: async () => (await import('./python.ts')).python,
  r: async () => (await import('./r.ts')).r,
  ruby: async () => (await import('./ruby.ts')).ruby,
  rust: async () => (await import('./rust.ts')).rust,
  swift: async () => (await import('./swift.ts')).swift,
};

export type { Placement };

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
  const { variablesFor = (own) => own } = placement;
  const command: ProcessAction = {
    kind: 'process',
    argv: action,
    variables: language.isContained ? variables : variablesFor(withOwnVariables(hook, variables)),
    ...(environment && (await import('./kit/identity.ts')).identityOf(environment, language.environment?.packages)),
    format: await chosenFormat(hook),
  };
  return hook.source.kind === 'tool'
    ? (await import('./tool-command.ts')).completeTool(hook, command, placement)
    : command;
}

async function chosenFormat({ findings }: Hook): Promise<Format | undefined> {
  if (findings === undefined) return undefined;
  return findings === 'sarif'
    ? (await import('../findings/sarif.ts')).SARIF
    : (await import('../findings/regex.ts')).regexFormat(findings);
}

/** Installs the hook's environment, if its language has one. */
export async function enterEnvironment(
  hook: Hook,
  placement: Placement,
): Promise<{ environment?: Environment; variables: NodeJS.ProcessEnv }> {
  const { store, project } = placement;
  const language = hook.source.kind === 'builtin' ? undefined : await languageOf(hook);
  const builder = language?.environment;
  if (!builder) return { variables: (await language?.variables?.(hook, placement)) ?? {} };
  const { environmentOf, environmentRecipe, variablesOf } = await import('./kit/environments.ts');
  (await import('../store/users.ts')).rememberUser(store, project, placement.inWorkTree);
  const build = await store.obtain(await environmentRecipe(builder, hook, contextOf(hook, placement), store));
  const environment = environmentOf(build);
  return { environment, variables: variablesOf(builder, environment, build.info.learned) };
}

/** The hook's `env` wins, except that a tool's variables have taken it in already. */
export function withOwnVariables({ env, source }: Hook, variables: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return source.kind === 'tool' ? variables : { ...variables, ...env };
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

export function contextOf(hook: Hook, { project: { directory }, scratch, store }: Placement): HookContext {
  return {
    directory,
    hookRepo: hookRepoOf(hook, directory),
    scratchFile: (name, text) => scratch.write(name, text),
    signal: store.options.signal,
  };
}

/** Refuses options that the hook's language cannot honour. */
export async function languageOf(hook: Hook): Promise<Language> {
  const { source } = hook;
  if (source.kind === 'plugin')
    return { supports: {}, action: async () => (await import('./autohooks.ts')).bridgeCommand(source.mode) };
  const language = source.kind === 'tool' ? (await import('./tools.ts')).tools : await LANGUAGES[hook.language]();
  await refuseUnsupportedOptions(
    hook,
    language.supports,
    source.kind === 'tool' ? 'a hook of `tools`' : `the language \`${hook.language}\``,
  );
  return language;
}

async function refuseUnsupportedOptions(hook: Hook, supports: Language['supports'], subject: string): Promise<void> {
  const unsupported = {
    shell: hook.shell && !supports.shell,
    additional_dependencies: hook.additionalDependencies.length > 0 && !supports.dependencies,
    language_version: !isAnyVersion(hook.languageVersion.request) && !supports.version,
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
