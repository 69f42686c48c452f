import { execFileSync } from 'node:child_process';

const { PrekError, run } = await import(new URL('../../dist/index.js', import.meta.url));

process.on('message', async (request) => {
  try {
    process.send({ result: await (request.script ? sh(request) : runHooks(request)) });
  } catch (error) {
    process.send({ error: `${error.stack}\n${error.stdout ?? ''}` });
  }
});

function sh({ script, cwd, env }) {
  return execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

function runHooks({ options, env }) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  return run(options).catch((error) => {
    if (error instanceof PrekError) return { refusal: error.message };
    throw error;
  });
}
