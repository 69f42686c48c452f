// Starts `turborepo-remote-cache` on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const TOKEN = 'token-of-the-team';

/** Its artifacts go to `folder`. `variables` make prek read from it. */
export async function startCacheServer(program, folder, settings = {}) {
  const storage = { STORAGE_PATH: folder, STORAGE_PATH_USE_TMP_FOLDER: 'false' };
  const env = { HOST: '127.0.0.1', PORT: '0', TURBO_TOKEN: TOKEN, ...storage, ...settings };
  const server = spawn(process.execPath, [program], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  const address = await new Promise((resolve, reject) => {
    let log = '';
    const listen = (chunk) => {
      log += chunk;
      const [, found] = /listening at (http[^"]+)"/.exec(log) ?? [];
      if (!found) return;
      // The rest of its log is read and dropped.
      server.stdout.off('data', listen).resume();
      resolve(found);
    };
    server.stdout.on('data', listen);
    exited.then(() => reject(new Error(`the cache server ended: ${log}`)), reject);
  });
  return {
    variables: {
      PREK_REMOTE_CACHE: address,
      PREK_REMOTE_TOKEN: TOKEN,
      PREK_REMOTE_TEAM: 'team_shop',
      PREK_REMOTE_KEY: 'key-of-the-team',
    },
    stop: () => server.kill('SIGKILL') && exited,
  };
}
