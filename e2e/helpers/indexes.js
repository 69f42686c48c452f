import { archiveOf } from './releases.js';
import { Sandbox } from './sandbox.js';
import { offline, serve } from './server.js';

export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const escaped = (text) => text.replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** A sandbox whose installers may use an index, and can reach none but those on the loopback address. */
export async function boxWithIndexes(env = {}) {
  const box = await offline(new Sandbox());
  Object.assign(box.env, { PIP_NO_INDEX: undefined, UV_OFFLINE: undefined, npm_config_fetch_retries: '0', ...env });
  return box;
}

/** Releases are by version: an age in days, or `{ age, ...more of its manifest }`. `latest` is the last one's. */
export function npmRegistry(packages, { authorization, latest = {} } = {}) {
  const routes = Object.entries(packages).map(([name, releases]) => {
    const all = detailsOf(releases);
    const packument = {
      name,
      'dist-tags': { latest: latest[name] ?? all.at(-1).version },
      versions: Object.fromEntries(all.map(({ age: _, ...manifest }) => [manifest.version, { name, ...manifest }])),
      time: Object.fromEntries(all.flatMap(({ version, age }) => (age ? [[version, daysAgo(age)]] : []))),
    };
    return [`/${name.replace('/', '%2f')}`, () => ['application/json', JSON.stringify(packument)]];
  });
  return serveIndex(routes, authorization);
}

/** The same, with a tarball for each release. */
export async function installableNpmRegistry(packages) {
  const { url, routes } = await serve();
  const withTarballs = {};
  for (const [name, releases] of Object.entries(packages)) {
    withTarballs[name] = {};
    for (const { version, age, ...more } of detailsOf(releases)) {
      const [path, manifest] = [`/${name}-${version}.tgz`, JSON.stringify({ name, version, ...more })];
      routes[path] = await archiveOf('a.tar.gz', `mkdir package; echo '${manifest}' >package/package.json`);
      withTarballs[name][version] = { age, ...more, dist: { tarball: url + path } };
    }
  }
  return npmRegistry(withTarballs);
}

/** The simple repository API under /simple. A release is an age in days, or `{ age, yanked, python }`. */
export async function pythonIndex(projects, { authorization, htmlOnly = false } = {}) {
  const routes = Object.entries(projects).map(([name, releases]) => {
    const files = detailsOf(releases).map(({ version, age, yanked = false, python }) => {
      const filename = `${name.replaceAll('-', '_')}-${version}-py3-none-any.whl`;
      const url = `../../files/${encodeURIComponent(filename)}`;
      return { filename, url, hashes: {}, size: 1, yanked, 'requires-python': python, 'upload-time': daysAgo(age) };
    });
    const type = 'application/vnd.pypi.simple.v1+json';
    const json = { meta: { 'api-version': '1.1' }, name, versions: Object.keys(releases), files };
    const html = `<!DOCTYPE html><html><body>${files.map(anchorOf).join('<br>\n')}</body></html>`;
    const page = (accept) => (!htmlOnly && accept.includes(type) ? [type, JSON.stringify(json)] : ['text/html', html]);
    return [`/simple/${name}/`, page];
  });
  const server = await serveIndex(routes, authorization);
  return { ...server, simple: `${server.url}/simple` };
}

/** Gives the index the wheels of one project. Its module prints `has VERSION`. */
export async function serveWheels({ routes }, module, versions) {
  for (const version of versions) {
    const info = `${module}-${version}.dist-info`;
    routes[`/files/${module}-${version}-py3-none-any.whl`] = await archiveOf(
      'a.zip',
      `echo 'print("has ${version}")' >${module}.py; mkdir ${info}; touch ${info}/RECORD
       printf 'Metadata-Version: 2.1\\nName: ${module}\\nVersion: ${version}\\n' >${info}/METADATA
       printf 'Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n' >${info}/WHEEL`,
    );
  }
}

function anchorOf({ filename, url, yanked, 'requires-python': python }) {
  const needs = python ? ` data-requires-python="${escaped(python)}"` : '';
  return `<a href="${url}#sha256=00"${needs}${yanked ? ' data-yanked=""' : ''}>${filename}</a>`;
}

function detailsOf(releases) {
  return Object.entries(releases).map(([version, more]) => ({
    version,
    ...(typeof more === 'number' ? { age: more } : more),
  }));
}

/** `logins` gathers the `authorization` header of each request for a package that it has. */
async function serveIndex(pages, authorization) {
  const logins = [];
  const answerWith = (page) => (request, response) => {
    logins.push(request.headers.authorization);
    if (authorization && request.headers.authorization !== authorization) return response.writeHead(401).end();
    const [type, body] = page(request.headers.accept ?? '');
    response.writeHead(200, { 'content-type': type }).end(body);
  };
  return { ...(await serve(Object.fromEntries(pages.map(([path, page]) => [path, answerWith(page)])))), logins };
}
