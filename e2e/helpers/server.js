import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { onTestFinished } from 'vitest';

/** A loopback server. A route is a body, or a function of the request and the response; the rest is 404. */
export async function serve(routes = {}, tls = undefined, context = { onTestFinished }) {
  const requests = [];
  const answer = (request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  };
  const server = tls ? https.createServer(tls, answer) : http.createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  context.onTestFinished(close);
  const { port } = server.address();
  return { url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`, port, routes, requests, server, close };
}

/** Sends whatever an installer might ask of its own registry to a proxy that serves nothing. */
export async function offline(box) {
  const { url } = await serve();
  for (const name of ['http_proxy', 'https_proxy', 'HTTP_PROXY', 'HTTPS_PROXY']) box.env[name] = url;
  Object.assign(box.env, { no_proxy: '127.0.0.1', NO_PROXY: '127.0.0.1' });
  return box;
}
