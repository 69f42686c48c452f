import { remoteVariables } from '../../support/remote-variables.ts';
import type { RemoteCache } from './remote-cache.ts';

/** Undefined unless PREK_REMOTE_CACHE is set. Only then is the HTTP client loaded. */
export async function openRemoteCache({ mayWrite = true } = {}): Promise<RemoteCache | undefined> {
  const variables = remoteVariables();
  if (!variables.PREK_REMOTE_CACHE?.trim()) return undefined;
  const [{ RemoteCache }, { settingsOf }] = await Promise.all([import('./remote-cache.ts'), import('./settings.ts')]);
  const settings = settingsOf(variables);
  return new RemoteCache({ ...settings, mayWrite: settings.mayWrite && mayWrite });
}
