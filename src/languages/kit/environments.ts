import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Hook } from '../../config/hook.ts';
import { errorAt } from '../../config/source.ts';
import type { Build, Recipe, Store } from '../../store/store.ts';
import { digest } from '../../support/digest.ts';
import { namesIn, removeTree } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { redact } from '../../support/redact.ts';
import { runTool } from '../../support/tool.ts';
import type { Environment, HookContext, Language } from '../language.ts';
import { parseRequest } from './request.ts';
import { probe, serves, stampOf, type Toolchain, type ToolchainWish, toolchainsFor } from './toolchain.ts';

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
}

/** Hooks with the same repository and dependencies share an entry, and any build in it whose toolchain suits them. */
export async function environmentRecipe(
  builder: Builder,
  hook: Hook,
  context: HookContext,
  store: Store,
): Promise<Recipe<EnvironmentInfo>> {
  const configured = { dependencies: hook.additionalDependencies, version: hook.languageVersion.request };
  const { dependencies, version } = (await builder.refine?.(configured, hook, context)) ?? configured;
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
  const wish = { request, preference: hook.languageVersion.preference, mayDownload: configured.version !== 'system' };
  const remote = hook.source.kind === 'remote' ? hook.source : undefined;
  // Where a flag takes the next word, the order matters.
  const listed = dependencies.some((item) => item.startsWith('-')) ? dependencies : [...new Set(dependencies)].sort();

  return {
    kind: 'envs',
    key: digest([hook.language, remote?.key, remote?.commit, listed]),
    activity: `installing ${hook.id}`,
    accepts: async (build) =>
      build.info.source === remote?.folder && suits(build, builder, wish) && (await stillWorks(build, builder, store)),
    async make(folder) {
      try {
        const build = () =>
          installWithAny(builder, { folder, dependencies, source: remote?.folder }, wish, hook, store);
        // Builds write into the clone, so two of one repository take turns.
        const toolchain = await (remote ? store.locked(`build-${remote.key}`, build) : build());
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
          requestedPath: request.path,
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

export function environmentOf({
  folder,
  info: { toolchain, dependencies, source },
}: Build<EnvironmentInfo>): Environment {
  return { folder, toolchain, dependencies, source };
}

export function variablesOf(builder: Builder, environment: Environment): NodeJS.ProcessEnv {
  const { path, variables } = builder.activate(environment);
  // Windows spells it `Path`, and two spellings would fight.
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  return { ...variables, [name]: [...path, process.env.PATH].filter(Boolean).join(delimiter) };
}

/** Where a failure may be the toolchain's own, the next one that serves gets a try. The first failure is the one told. */
async function installWithAny(
  builder: Builder,
  site: Omit<Environment, 'toolchain'>,
  wish: ToolchainWish,
  hook: Hook,
  store: Store,
): Promise<Toolchain> {
  const failures: unknown[] = [];
  for await (const toolchain of toolchainsFor(builder.toolchain, wish, store)) {
    try {
      await install(builder, { ...site, toolchain }, hook, store);
      return toolchain;
    } catch (error) {
      const mayBeToolchain = error instanceof PrekError && builder.toolchainFault?.test(error.message);
      if (failures.push(error) === MAX_TOOLCHAINS_TRIED || !mayBeToolchain) throw mayBeToolchain ? failures[0] : error;
      for (const name of namesIn(site.folder)) removeTree(join(site.folder, name));
    }
  }
  throw failures[0];
}

async function install(builder: Builder, environment: Environment, hook: Hook, store: Store): Promise<void> {
  const variables = { ...variablesOf(builder, environment), ...hook.env };
  await builder.install({
    ...environment,
    run(argv, { cwd = environment.source ?? emptyFolder(environment), env } = {}) {
      return runTool(argv, { cwd, env: { ...variables, ...env }, signal: store.options.signal });
    },
  });
}

function emptyFolder({ folder }: Environment): string {
  mkdirSync(join(folder, 'empty'), { recursive: true });
  return join(folder, 'empty');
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
  const now = await probe(builder.toolchain, info.toolchain.program, store.options.signal);
  const series = (toolchain: Toolchain | undefined): string | undefined => toolchain?.version.replace(/\.\d+$/, '');
  if (!now || series(now) !== series(info.toolchain)) return false;
  store.record({ folder, info: { ...info, stamp, toolchain: { ...info.toolchain, version: now.version } } });
  return true;
}
