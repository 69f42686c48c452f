// How a download is chosen, checked and cleaned up. The toolchain is a script that prints its version.
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { languageBox, stored } from '../helpers/language.js';
import { archiveOf, published } from '../helpers/releases.js';
import { serve } from '../helpers/server.js';
import { has, provideOnly, standIn } from '../helpers/toolchains.js';

const NAME = 'mise-v1.2.3-linux-x64.tar.gz';
const [ARCHIVE, CHECKSUMS] = [`/v1.2.3/${NAME}`, '/v1.2.3/SHASUMS256.txt'];
const PROGRAM = `mkdir -p mise/bin; printf '#!/bin/sh\\necho 1.2.3 downloaded' >mise/bin/mise; chmod +x mise/bin/mise`;

async function setUp({ version = '1.2', script = PROGRAM, tls } = {}) {
  const bytes = await archiveOf(NAME, script);
  const server = await serve({ '/': 'v1.2.3 v1.2.4-rc1 v2.0.0', ...published('/v1.2.3', NAME, bytes) }, tls);
  const box = provideOnly(await languageBox('mise', { entry: 'mise', language_version: version }));
  Object.assign(box.env, { PREK_NO_DOWNLOAD: undefined, PREK_MISE_MIRROR: `${server.url}/` });
  return { box, server, bytes };
}

/** `keys` is a folder with the server's own `key` and `cert`. */
async function setUpWithTls() {
  const keys = await languageBox('fail');
  await keys.sh(
    'openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1',
  );
  return { keys, ...(await setUp({ tls: { key: keys.read('key'), cert: keys.read('cert') } })) };
}

async function expectRefusal(box, pattern, env) {
  expect((await box.prek('run -a', 2, { env })).stderr).toMatch(pattern);
  expect([stored(box, 'toolchains'), stored(box, 'envs')]).toEqual([[], []]);
}

async function proxyTo(server) {
  const proxy = await serve();
  proxy.server.on('connect', (request, client) => {
    proxy.requests.push(request.url);
    const upstream = connect(server.port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, upstream]) socket.on('error', () => {});
    upstream.pipe(client).pipe(upstream);
  });
  return proxy;
}

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('a download', () => {
  test.each([
    ['managed', '1.2', 'installed'],
    ['managed', '1.2.3', 'downloaded'],
    ['only-managed', '1.2', 'downloaded'],
  ])(
    'with 1.2.0 installed, the preference %s and the request %s take the %s one',
    async (preference, request, word) => {
      const { box } = await setUp({ version: { request, preference } });
      expect((await standIn(box, 'mise', 'echo 1.2.0 installed').prek('run -a')).stdout).toContain(word);
    },
  );

  test.each([
    ['managed', 'downloaded'],
    ['system', 'installed'],
  ])('with both at hand, the preference %s takes the %s one, with no network', async (preference, word) => {
    const { box, server } = await setUp();
    await box.prek('run -a');
    server.close();
    await standIn(box, 'mise', 'echo 1.2.0 installed').sh(`/bin/rm -r ../store/ts-v1/envs`);
    const hook = { id: 'h', name: 'h', language: 'mise', entry: 'mise', verbose: true };
    box.config([{ ...hook, language_version: { request: '1', preference } }]);
    expect((await box.prek('run -a')).stdout).toContain(word);
  });

  test.each(['system', { request: '1.2', preference: 'only-system' }])('never happens for %o', async (version) => {
    const { box, server } = await setUp({ version });
    await expectRefusal(box, /found no mise[\s\S]*Install mise/);
    expect(server.requests).toEqual([]);
  });

  test('happens once for runs at the same time', async () => {
    const { box, server } = await setUp();
    await Promise.all([box.prek('prepare-hooks'), box.prek('prepare-hooks')]);
    expect(server.requests).toEqual(['/', ARCHIVE, CHECKSUMS]);
  });

  test('must have the published checksum', async () => {
    const { box, server, bytes } = await setUp();
    server.routes[ARCHIVE] = Buffer.concat([bytes, Buffer.alloc(1)]);
    await expectRefusal(box, /has the checksum \w{64}, not the published/);
    delete server.routes[CHECKSUMS];
    await expectRefusal(box, /no checksum is published/);
    const { stderr } = await box.prek('run -a', 0, { env: { PREK_DOWNLOAD_CHECKSUM_POLICY: 'warn-missing' } });
    expect(stderr).toMatch(/warning.*no checksum is published/);
  });

  test('cannot lead outside its folder', async () => {
    await expectRefusal((await setUp({ script: `${PROGRAM}; ln -s ../.. mise/up` })).box, /`mise\/up` leads outside/);
  });

  test('is tried again after a server error and a broken connection, and follows a redirect', async () => {
    const { box, server, bytes } = await setUp();
    const answers = [
      (response) => response.writeHead(503).end(),
      (response) => response.writeHead(200, { 'content-length': 999 }).write('half', () => response.destroy()),
      (response) => response.writeHead(302, { location: '/moved' }).end(),
    ];
    Object.assign(server.routes, { '/moved': bytes, [ARCHIVE]: (_, response) => answers.shift()(response) });
    expect((await box.prek('run -a')).stdout).toContain('downloaded');
  });

  test('leaves nothing when it is interrupted', async () => {
    const { box, server } = await setUp();
    server.routes[ARCHIVE] = (_, response) => response.write('half');
    const running = box.start('run -a');
    await expect.poll(() => server.requests).toContain(ARCHIVE);
    running.kill('SIGINT');
    expect([(await running).exitCode, stored(box, 'toolchains'), stored(box, 'envs')]).toEqual([130, [], []]);
  });

  test('offline, says what to install and keeps a password to itself', async () => {
    const { box, server } = await setUp();
    server.close();
    const env = { PREK_MISE_MIRROR: server.url.replace('//', '//me:secret@') };
    await expectRefusal(
      box,
      /^(?![\s\S]*secret)[\s\S]*found no mise for `1\.2`, and cannot download[\s\S]*Install mise/,
      env,
    );
  });

  test.each([
    ['http_proxy', '127.0.0.1'],
    ['HTTP_PROXY', 'me:secret@localhost'],
  ])('takes %s=%s:PORT for an HTTP proxy', async (name, host) => {
    const { box, server } = await setUp();
    const proxy = await proxyTo(server);
    Object.assign(box.env, { http_proxy: undefined, no_proxy: undefined, NO_PROXY: undefined });
    await expectRefusal(box, new RegExp(`${name} must have the form`), { [name]: `socks5://${host}:${proxy.port}` });
    await box.prek('run -a', 0, { env: { [name]: `${host}:${proxy.port}` } });
    expect(proxy.requests).toHaveLength(3);
  });

  test.runIf(has('openssl'))('goes through a proxy, and trusts extra certificates alone', async () => {
    const { box, server, keys } = await setUpWithTls();
    const proxy = await proxyTo(server);
    await expectRefusal(box, /self.signed certificate/);
    const env = { https_proxy: proxy.url, no_proxy: undefined, NO_PROXY: undefined, SSL_CERT_FILE: keys.path('cert') };
    expect((await box.prek('run -a', 0, { env })).stdout).toContain('downloaded');
    expect(proxy.requests).toEqual(Array(3).fill(`127.0.0.1:${server.port}`));
  });

  test.runIf(has('openssl'))(
    'trusts the certificates in each folder of SSL_CERT_DIR, whatever else is there',
    async () => {
      const { box, keys } = await setUpWithTls();
      const broken = '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n';
      await keys
        .write({ 'odd/a.pem': broken, 'odd/inner/x': '' })
        .sh('mkfifo odd/pipe; mkdir real; ln -s ../cert real/1.0');
      await expectRefusal(box, /self.signed certificate/, { SSL_CERT_DIR: keys.path('odd'), PREK_SYSTEM_CERTS: '1' });
      const env = { SSL_CERT_DIR: ['gone', 'odd', 'real'].map((name) => keys.path(name)).join(':') };
      expect((await box.prek('run -a', 0, { env })).stdout).toContain('downloaded');
    },
  );

  test('passes over a tag that has no release', async () => {
    const { box, server } = await setUp();
    server.routes['/'] = 'v1.2.3 v1.2.9';
    expect((await box.prek('run -a')).stdout).toContain('1.2.3 downloaded');
    expect(server.requests.join()).toContain('/v1.2.9/');
  });
});
