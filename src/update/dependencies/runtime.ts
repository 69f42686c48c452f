import type { Hook } from '../../config/hook.ts';
import { hookRepoOf } from '../../config/hook.ts';
import { languageOf } from '../../languages/index.ts';
import { needsOf } from '../../languages/kit/environments.ts';
import type { Request } from '../../languages/kit/request.ts';
import { toolchainsFor } from '../../languages/kit/toolchain.ts';
import type { Store } from '../../store/store.ts';
import { PrekError } from '../../support/errors.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Ask } from './ecosystem.ts';

/** The version of the toolchain that an install would take. Nothing is downloaded. */
export async function runtimeOf(hook: Hook, project: Project, store: Store, ask: Ask): Promise<string | undefined> {
  const builder = (await languageOf(hook)).environment;
  if (!builder) return undefined;
  const { directory } = project;
  const context = { directory, hookRepo: hookRepoOf(hook, directory), scratchFile: () => '', signal: undefined };
  const { wish } = await needsOf(builder, hook, context);
  return ask([hook.language, wish], async () => {
    try {
      return (await toolchainsFor(builder.toolchain, { ...wish, mayDownload: false }, store).next()).value.version;
    } catch (error) {
      if (error instanceof PrekError) return newestOfSeries(wish.request);
      throw error;
    }
  });
}

/** A download for `3.12` would bring the last 3.12, whichever that is. */
function newestOfSeries({ text, allows }: Request): string | undefined {
  const named = /\d+(?:\.\d+){0,2}/.exec(text)?.[0];
  const version = named && `${named}.999.999`.split('.').slice(0, 3).join('.');
  return version && allows(version) ? version : undefined;
}
