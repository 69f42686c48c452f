import { join } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { textOrNothing } from '../../../support/disk.ts';
import { homeIn } from './settings.ts';

/** `USER:PASSWORD`, from the address, from uv's variables for an index with a name, or from the netrc file. */
export function loginFor(url: URL, name: string | undefined, env: NodeJS.ProcessEnv): string | undefined {
  const variable = (part: string): string | undefined =>
    name && env[`UV_INDEX_${name.toUpperCase().replace(/\W/g, '_')}_${part}`];
  const user = unescapeUrl(url.username) || variable('USERNAME') || '';
  const password = unescapeUrl(url.password) || variable('PASSWORD');
  if (password) return `${user}:${password}`;
  const files = env.NETRC ? [env.NETRC] : ['.netrc', '_netrc'].map((file) => join(homeIn(env), file));
  const kept = netrcEntry(files.map((file) => textOrNothing(file)).find(Boolean) ?? '', url.hostname);
  if (kept && (!user || user === kept.login)) return `${kept.login ?? ''}:${kept.password ?? ''}`;
  // A token may stand alone, as the user.
  return user ? `${user}:` : undefined;
}

/** Never the `default` entry, which was not given for this host. */
function netrcEntry(text: string, host: string): Record<string, string> | undefined {
  const words = [...text.replace(/^\s*#.*/gm, '').matchAll(/"((?:\\.|[^"\\])*)"|\S+/g)].map(
    ([word, quoted]) => quoted?.replace(/\\(.)/g, '$1') ?? word,
  );
  const entries: Record<string, string>[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === 'machine' || word === 'default') entries.unshift({});
    if (entries[0] && /^(?:machine|login|password|account)$/.test(word)) entries[0][word] = words.shift() ?? '';
  }
  return entries.findLast(({ machine }) => machine?.toLowerCase() === host);
}
