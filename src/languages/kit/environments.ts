import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Hook } from '../../config/hook.ts';
import { errorAt } from '../../config/source.ts';
import { runTool } from '../../process/tool.ts';
import type { Build, Recipe, Store } from '../../store/store.ts';
import { digest } from '../../support/digest.ts';
import { namesIn, removeTree } from '../../support/disk.ts';
import { pathBetween } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { redact } from '../../support/redact.ts';
import type { Activation, Environment, HookContext, Language, Needs } from '../language.ts';
import type { Toolchain } from './managed.ts';
import { byNewest } from './programs.ts';
import { atLeast, parseRequest } from './request.ts';
import { probe, serves, stampOf, type ToolchainWish, toolchainsFor } from './toolchain.ts';

type Builder = NonNullable<Language['environment']>;

const MAX_TOOLCHAINS_TRIED = 3;

export interface EnvironmentInfo {
  label: string;
  /** Environments hold absolute paths, so one that has moved is no use. */
  builtAt: string;
  source: string | undefined;
  dependencies: string[];
  toolchain: Toolchain;
  stamp: string | undefined;
  requestedPath: string | undefined;
  learned?: Activation | undefined;
}

type Site = Omit<Environment, 'toolchain'> & { target: string | undefined };

/** Hooks with the same repository and dependencies share an entry, and any build in it whose toolchain suits them. */
export async function environmentRecipe(
  builder: Builder,
  hook: Hook,
  context: HookContext,
  store: Store,
): Promise<Recipe<EnvironmentInfo>> {
  const { dependencies, target, wish } = await needsOf(builder, hook, context);
  const remote = hook.source.kind === 'remote' ? hook.source : undefined;
  // Where a flag takes the next word, the order matters.
  const listed = dependencies.some((item) => item.startsWith('-')) ? dependencies : [...new Set(dependencies)].sort();

  return {
    kind: 'envs',
    key: digest([hook.language, remote?.key, remote?.commit, listed, target]),
    activity: `installing ${hook.id}`,
    accepts: async (build) =>
      build.info.source === remote?.folder && suits(build, builder, wish) && (await stillWorks(build, builder, store)),
    async make(folder) {
      try {
        const site = { folder, dependencies, target, source: remote?.folder };
        const build = () => installWithAny(builder, site, wish, hook, store);
        // Builds write into the clone, so two of one repository take turns.
        const { toolchain, learned } = await (remote ? store.locked(`build-${remote.key}`, build) : build());
        const label = redact(
          [`${builder.toolchain.name} ${toolchain.version}`, remote?.label, ...dependencies].filter(Boolean).join(', '),
        );
        return {
          label,
          builtAt: folder,
          source: remote?.folder,
          dependencies,
          toolchain,
          stamp: stampOf(toolchain.program),
          requestedPath: wish.request.path,
          learned,
        };
      } catch (error) {
        if (!(error instanceof PrekError)) throw error;
        throw await errorAt(
          hook.origin,
          'id',
          `cannot install the ${hook.language} hook \`${hook.id}\`: ${error.message}`,
          error.hint,
        );
      }
    },
  };
}

export async function needsOf(
  builder: Pick<Builder, 'toolchain' | 'refine'>,
  hook: Hook,
  context: HookContext,
): Promise<{ dependencies: string[]; target: string | undefined; wish: ToolchainWish }> {
  const configured: Needs = { dependencies: hook.additionalDependencies, version: hook.languageVersion.request };
  const { dependencies, version, target } = (await builder.refine?.(configured, hook, context)) ?? configured;
  const request = parseRequest(version, context.directory, builder.toolchain);
  if (!request) {
    const hint = 'Write a version such as `1.2`, a range such as `>=1.2, <2`, a path, or `system`.';
    throw await errorAt(
      hook.origin,
      'language_version',
      `\`${version}\` is not a version of ${builder.toolchain.name}`,
      hint,
    );
  }
  const { preference } = hook.languageVersion;
  return { dependencies, target, wish: { request, preference, mayDownload: configured.version !== 'system' } };
}

export function environmentOf({
  folder,
  info: { toolchain, dependencies, source },
}: Build<EnvironmentInfo>): Environment {
  return { folder, toolchain, dependencies, source };
}

export function variablesOf(builder: Builder, environment: Environment, learned?: Activation): NodeJS.ProcessEnv {
  const { path, variables } = builder.activate(environment);
  return { ...learned?.variables, ...variables, ...pathBetween([...(learned?.path ?? []), ...path]) };
}

/**
 * Where a failure may be the toolchain's own, the next one that serves gets a try: if the failure names a version, one
 * that is new enough, which may be downloaded. The first failure is the one told.
 */
async function installWithAny(
  builder: Builder,
  site: Site,
  wish: ToolchainWish,
  hook: Hook,
  store: Store,
): Promise<Pick<EnvironmentInfo, 'toolchain' | 'learned'>> {
  let toolchains = toolchainsFor(builder.toolchain, wish, store);
  let first: PrekError | undefined;
  for (let tries = 0; tries < MAX_TOOLCHAINS_TRIED; tries++) {
    const { done, value: toolchain } = await toolchains.next().catch((error: unknown) => {
      if (!first || !(error instanceof PrekError)) throw error;
      throw new PrekError(`${first.message}\n${error.message}`, { hint: error.hint });
    });
    if (done) break;
    try {
      return { toolchain, learned: await install(builder, { ...site, toolchain }, hook, store) };
    } catch (error) {
      if (!(error instanceof PrekError && builder.toolchainFault?.test(error.message))) throw error;
      first ??= error;
      for (const name of namesIn(site.folder)) removeTree(join(site.folder, name));
      const [needed] = (builder.versionsNeeded && error.message.match(builder.versionsNeeded))?.sort(byNewest) ?? [];
      const request = needed && atLeast(needed, wish.request);
      if (request && !request.allows(toolchain.version))
        toolchains = toolchainsFor(builder.toolchain, { ...wish, request }, store);
    }
  }
  throw first;
}

async function install(
  builder: Builder,
  environment: Environment & Site,
  hook: Hook,
  store: Store,
): Promise<Activation | undefined> {
  const { folder, source } = environment;
  const variables = { ...variablesOf(builder, environment), ...hook.env };
  const [work, empty, copy] = [join(folder, 'work'), join(folder, 'work', 'empty'), join(folder, 'work', 'source')];
  const learned = await builder.install({
    ...environment,
    store,
    copyOfSource() {
      if (source && !existsSync(copy)) cpSync(source, copy, { recursive: true, verbatimSymlinks: true });
      return copy;
    },
    run(argv, { cwd = source ?? empty, env } = {}) {
      if (cwd === empty) mkdirSync(empty, { recursive: true });
      return runTool(argv, { cwd, env: { ...variables, ...env }, signal: store.options.signal });
    },
  });
  removeTree(work);
  return learned ?? undefined;
}

function suits({ folder, info }: Build<EnvironmentInfo>, { landmark = '' }: Builder, wish: ToolchainWish): boolean {
  const { path } = wish.request;
  const isRightProgram = !path || path === info.requestedPath || path === info.toolchain.program;
  return (
    info.builtAt === folder && isRightProgram && serves(info.toolchain, wish) && existsSync(join(folder, landmark))
  );
}

/** No process starts unless the toolchain's file has changed. A patch release keeps the environment. */
async function stillWorks({ folder, info }: Build<EnvironmentInfo>, builder: Builder, store: Store): Promise<boolean> {
  const stamp = stampOf(info.toolchain.program);
  if (stamp === undefined || stamp === info.stamp) return stamp !== undefined;
  const found = await probe(builder.toolchain, info.toolchain.program, store.options.signal);
  const series = ({ version }: Toolchain): string => version.replace(/\.\d+$/, '');
  const now = found.find((toolchain) => series(toolchain) === series(info.toolchain));
  if (!now) return false;
  store.record({ folder, info: { ...info, stamp, toolchain: { ...info.toolchain, version: now.version } } });
  return true;
}
