import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startCacheServer } from '../../bench/cache-server.mjs';
import { serve } from './server.js';
import { locate } from './toolchains.js';

export const WRITE = { PREK_REMOTE_WRITE: '1' };

/** The real server, which the sandbox's runs then use. */
export async function realCache(box, settings) {
  const { variables, stop } = await startCacheServer(
    locate('turborepo-remote-cache'),
    box.path('../artifacts'),
    settings,
  );
  onTestFinished(stop);
  Object.assign(box.env, variables);
}

/** What version 1.0.0 of Turborepo's OpenAPI document asks of a request to its two routes. */
function faultOf({ method, headers }, { pathname, searchParams }, body) {
  if (!/^(\/\w+)?\/v8\/artifacts\/[a-fA-F0-9]+$/.test(pathname)) return 'path';
  if ([...searchParams.keys()].some((name) => !['teamId', 'slug'].includes(name))) return 'query';
  if (method !== 'PUT') return method === 'GET' ? undefined : 'method';
  if (headers['content-length'] !== String(body.length)) return 'content-length';
  if (headers['content-type'] !== 'application/octet-stream') return 'content-type';
  return /^[A-Za-z0-9+/=]{0,600}$/.test(headers['x-artifact-tag'] ?? '') ? undefined : 'x-artifact-tag';
}

/**
 * A stand-in that refuses whatever the specification does not allow, and keeps no header. A test may replace its
 * `answer`, which gets the request, the response and a function that does the usual.
 */
export async function mockCache(box, { tls, context } = {}) {
  const cache = { entries: new Map(), requests: [], answer: (_request, _response, usual) => usual() };
  const route = async (request, response) => {
    const [url, body] = [new URL(request.url, 'http://localhost'), await buffer(request)];
    const hash = url.pathname.split('/').at(-1);
    cache.requests.push({ method: request.method, url, headers: request.headers });
    cache.answer(request, response, () => {
      if (request.headers.authorization !== 'Bearer secret-token') response.writeHead(401).end();
      else if (faultOf(request, url, body)) response.writeHead(400).end();
      else if (request.method === 'PUT') response.writeHead(cache.entries.set(hash, body) && 202).end('{"urls": []}');
      else response.writeHead(cache.entries.has(hash) ? 200 : 404).end(cache.entries.get(hash));
    });
  };
  const server = await serve(new Proxy({}, { get: () => route }), tls, context);
  Object.assign(box.env, {
    PREK_REMOTE_CACHE: server.url,
    PREK_REMOTE_TOKEN: 'secret-token',
    PREK_REMOTE_TEAM: 'team_a',
    PREK_REMOTE_KEY: 'secret-key',
  });
  return Object.assign(cache, { url: server.url, close: server.close });
}

let machines = 0;

/** The options of a run in a fresh clone, with a home and a store of its own. */
export function elsewhere(box, env) {
  const folder = `../machine${machines++}`;
  box.git('clone', '-q', '.', `${folder}/repo`);
  box.write({ [`${folder}/home/.gitconfig`]: box.read('../home/.gitconfig') });
  const own = { HOME: box.path(`${folder}/home`), PREK_HOME: box.path(`${folder}/store`) };
  return { cwd: `${folder}/repo`, env: { ...own, ...env } };
}

/** Each hook's status, as one line. */
export async function statuses(box, args, options, exitCode = 0) {
  const { stdout } = await box.prek(`${args} --output-format json`, exitCode, options);
  return JSON.parse(stdout)
    .hooks.map(({ status }) => status)
    .join(' ');
}
