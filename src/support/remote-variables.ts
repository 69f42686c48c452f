// The variables of the shared cache. They are taken out of our environment, so that no program inherits them.

const NAMES = [
  'PREK_REMOTE_CACHE',
  'PREK_REMOTE_TOKEN',
  'PREK_REMOTE_TEAM',
  'PREK_REMOTE_KEY',
  'PREK_REMOTE_WRITE',
] as const;

export type RemoteVariables = Partial<Record<(typeof NAMES)[number], string>>;

let taken: RemoteVariables = {};

/** Call it before anything copies the environment. Returns a function that puts them back. */
export function takeRemoteVariables(): () => void {
  taken = Object.fromEntries(NAMES.flatMap((name) => (name in process.env ? [[name, process.env[name]]] : [])));
  for (const name of Object.keys(taken)) delete process.env[name];
  return () => void Object.assign(process.env, taken);
}

export function remoteVariables(): RemoteVariables {
  return taken;
}
