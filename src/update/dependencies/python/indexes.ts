import { PrekError } from '../../../support/errors.ts';
import { defaultIndex } from './default-index.ts';
import { loginFor } from './login.ts';
import { pipSettings } from './pip-settings.ts';
import type { IndexSettings } from './settings.ts';
import type { Index } from './simple-api.ts';
import { uvSettings } from './uv-settings.ts';

export interface IndexChoice {
  /** In the order in which they are asked. */
  indexes: Index[];
  /** uv keeps to the first index that has a package, and pip takes the best of all. */
  stopsAtFirst: boolean;
}

/** By the hook's options and its installer's settings. If they name no main index, the other installer's count too. */
export async function chooseIndexes(
  installer: 'pip' | 'uv',
  dependencies: string[],
  env: NodeJS.ProcessEnv,
): Promise<IndexChoice> {
  const read = async (tool: string): Promise<IndexSettings[]> =>
    tool === 'uv' ? uvSettings(dependencies, env) : [pipSettings(dependencies, env)];
  const other = installer === 'uv' ? 'pip' : 'uv';
  const own = await read(installer);
  const borrowed = own.some(({ main }) => main) ? [] : await read(other);
  const sources = [...own, ...borrowed];
  if (sources.some(({ noIndex }) => noIndex)) {
    throw new PrekError('`no-index` is set, so there is no index to ask', {
      hint: "Remove it from the hook's dependencies, from PIP_NO_INDEX, or from the settings of pip or uv.",
    });
  }
  const main = sources.find((source) => source.main)?.main ?? (await defaultIndex(installer));
  const strategy = sources.find((source) => source.strategy)?.strategy ?? 'first-index';
  return {
    indexes: [...new Set([...sources.flatMap(({ extra }) => extra), main])].map((address) => indexAt(address, env)),
    stopsAtFirst: (borrowed.some((source) => source.main) ? other : installer) === 'uv' && strategy === 'first-index',
  };
}

function indexAt(address: string, env: NodeJS.ProcessEnv): Index {
  const [, name, text = ''] = /^(?:([\w.-]+)=)?(.*)$/s.exec(address) ?? [];
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    // It is not shown, since there is no telling which part of it is a password.
    throw new PrekError('the address of a Python index is not a valid HTTP or HTTPS URL', {
      hint: 'Check the settings of pip and uv. Special characters in a password must be percent-encoded.',
    });
  }
  const url = new URL(text);
  const login = loginFor(url, name, env);
  return { url: Object.assign(url, { username: '', password: '' }).href, login };
}
