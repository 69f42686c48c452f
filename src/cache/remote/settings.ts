// Where the shared cache is, and what this run may do there.
import { isIPv4 } from 'node:net';
import { isYes } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import type { RemoteVariables } from '../../support/remote-variables.ts';

export interface RemoteSettings {
  address: URL;
  /** Like `team` and `key`, empty if it is not set. */
  token: string;
  team: string;
  key: string;
  mayWrite: boolean;
}

/** No error quotes a value, since a secret may have been put into the wrong variable. */
export function settingsOf(variables: RemoteVariables): RemoteSettings {
  // A secret that was pasted or piped in often ends with a line break.
  const setting = (name: keyof RemoteVariables): string => variables[name]?.trim() ?? '';
  const address = URL.canParse(setting('PREK_REMOTE_CACHE')) ? new URL(setting('PREK_REMOTE_CACHE')) : undefined;
  if (!address || !/^https?:$/.test(address.protocol) || address.username || address.password || address.search)
    throw new PrekError('PREK_REMOTE_CACHE must have the form `https://HOST[:PORT][/PATH]`', {
      hint: 'Give the token in PREK_REMOTE_TOKEN, and the team in PREK_REMOTE_TEAM.',
    });
  if (!isSafeToAsk(address))
    throw new PrekError('PREK_REMOTE_CACHE is plain HTTP, which would show the token to the network', {
      hint: 'Use an `https://` address. `http://` is only for loopback, such as 127.0.0.1.',
    });
  return {
    address,
    token: setting('PREK_REMOTE_TOKEN'),
    team: setting('PREK_REMOTE_TEAM'),
    key: setting('PREK_REMOTE_KEY'),
    mayWrite: isYes(setting('PREK_REMOTE_WRITE')),
  };
}

export function isSafeToAsk(url: URL): boolean {
  return url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url));
}

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || (isIPv4(hostname) && hostname.startsWith('127.'));
}
