// The shared cache against a stand-in server, which can misbehave. shared-cache-tools.test.js has the real one.
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { branchOff } from './helpers/branch.js';
import { packages, whole } from './helpers/packages.js';
import { builtin, once, PROJECT_ROOT, Sandbox, shell, spy } from './helpers/sandbox.js';
import { serve } from './helpers/server.js';
import { elsewhere, mockCache, statuses, WRITE } from './helpers/shared-cache.js';
import { has, standIn } from './helpers/toolchains.js';

const cached = (id) => spy(id, { cache: true });
const uploads = ({ requests }) => requests.filter(({ method }) => method === 'PUT').length;
const warnings = ({ stderr }) => stderr.match(/^warning: .*/gm) ?? [];

async function project(hooks = [cached('s')]) {
  const box = new Sandbox().config(hooks).write({ 'a.txt': 'a', 'b.txt': 'b' }).commit();
  return { box, cache: await mockCache(box) };
}

async function filled(hooks) {
  const { box, cache } = await project(hooks);
  expect(warnings(await box.prek('run -a', 0, { env: WRITE }))).toEqual([]);
  box.takeLog();
  return { box, cache };
}

test('a pass serves another machine, which then needs no server, and can tell where it came from', async () => {
  const { box, cache } = await filled();
  const other = elsewhere(box);
  expect([await statuses(box, 'run -a', other), box.takeLog(), cache.entries.size]).toEqual(['cached', [], 1]);
  cache.close();
  const { stdout, stderr } = await box.prek('run -a --explain', 0, other);
  expect([stdout, stderr]).toEqual([expect.stringContaining('came from the shared'), '']);
  expect((await box.prek('run -a --explain')).stdout).toContain('its pass is cached\n');
  box.write({ [`${other.cwd}/a.txt`]: 'new' });
  expect(await box.sees('run -a', other)).toEqual([':s a.txt']);
});

test('only a run that is told to uploads, only passes, and each of them once', async () => {
  const { box, cache } = await project([cached('s'), shell('no', 'false', { cache: true }), spy('uncached')]);
  await box.prek('run -a', 1);
  await box.prek('run -a', 1, { env: { PREK_REMOTE_WRITE: '0' } });
  await box.prek('run -a --no-cache', 1, { env: WRITE });
  await box.prek('run -a --explain', 0, { env: WRITE });
  expect(uploads(cache)).toBe(0);
  for (const options of [{ env: WRITE }, { env: WRITE }, elsewhere(box, WRITE)]) await box.prek('run -a', 1, options);
  expect(uploads(cache)).toBe(1);
});

test('a pass is not shared if a file was written while the hook ran', async () => {
  const { cache } = await filled([shell('s', 'cp a.txt $OUT/a; sleep 0.01; cp $OUT/a a.txt', { cache: true })]);
  expect(uploads(cache)).toBe(0);
});

test.each([
  ['a builtin has fixed', builtin('end-of-file-fixer', { files: 'txt$' })],
  ['a hook has generated', once('generate', 'echo x >generated')],
])('what was asked for at the start does not count for what %s since', async (_, writer) => {
  const { box } = await project([writer, once('tree', 'true', { cache: 'tree' })]);
  await box.write({ '.gitignore': 'generated' }).commit().prek('run -a tree', 0, { env: WRITE });
  expect(await statuses(box, 'run -a tree', elsewhere(box))).toBe('cached');
  expect((await box.start('run -a', elsewhere(box))).stdout).toMatch(/^tree\.+Passed/m);
});

test('a commit uses it', async () => {
  const { box } = await project();
  await box.prek('install');
  await box.write({ 'a.txt': 'new' }).stage().sh('git commit -qm new', { env: WRITE });
  expect(await statuses(box, 'run --last-commit', elsewhere(box))).toBe('cached');
});

test("a check's pass serves a run that fixes, and never the reverse", async () => {
  const box = standIn(new Sandbox(), 'prettier').config([{ repo: 'tools', hooks: [{ id: 'prettier', files: 'js$' }] }]);
  await mockCache(box.write({ 'a.js': '' }).commit());
  await box.prek('run -a', 0, { env: WRITE });
  expect(await statuses(box, 'run -a --check', elsewhere(box))).toBe('passed');
  await box.write({ 'a.js': 'new' }).commit().prek('run -a --check', 0, { env: WRITE });
  expect(await statuses(box, 'run -a', elsewhere(box))).toBe('cached');
});

test('each shard has entries of its own', async () => {
  const { box } = await project();
  await box.prek('run -a --split file --shard 1/2', 0, { env: WRITE });
  const seen = [];
  for (const flags of ['--split file --shard 1/2', '--split file --shard 2/2', '--split file'])
    seen.push(await statuses(box, `run -a ${flags}`, elsewhere(box)));
  expect(seen).toEqual(['cached', 'passed', 'passed']);
});

describe('keys', () => {
  test("a pull request's pass of the tree serves main, and one of a project serves a branch from another base", async () => {
    const box = packages().config([
      whole({ each: 'package.json', cache: true }),
      once('tree', 'true', { cache: 'tree' }),
    ]);
    await mockCache(box);
    const before = branchOff(box);
    box.write({ 'packages/lone/a.txt': 'new' }).commit();
    await box.prek('run --changed --report json=pull-request.json', 0, { env: WRITE });
    const ran = async (base) =>
      (await statuses(box, `run --changed --base ${base} --report json=main.json`, elsewhere(box))).replaceAll(
        'skipped ',
        '',
      );
    expect(await ran(before)).toBe('cached cached');

    box.git('checkout', '-q', 'main');
    await box.sh('rm pull-request.json');
    box.write({ 'packages/cli/a.txt': 'theirs' }).commit().git('merge', '-q', '--no-ff', '-m', 'merge', 'topic');
    expect(await ran('HEAD^')).toBe('cached passed');
  });

  test('hold the versions in a conda environment, and not its place', async () => {
    const { box } = await project([once('t', '', { entry: 'tool', args: [], cache: true })]);
    const withConda = (version, env) => {
      const options = elsewhere(box, env);
      const prefix = `${options.cwd}/../conda`;
      const files = { tool: `#!${box.path(prefix)}/bin/lang\n`, lang: `#!/bin/sh\n# ${box.path(prefix)}\n` };
      for (const [name, text] of Object.entries(files)) box.write({ [`${prefix}/bin/${name}`]: text }, 0o755);
      box.write({ [`${prefix}/conda-meta/lang-${version}-0.json`]: '{}' });
      options.env.PATH = `${box.path(prefix)}/bin:${box.env.PATH}`;
      return options;
    };
    await box.prek('run -a', 0, withConda('1.0', WRITE));
    expect(await statuses(box, 'run -a', withConda('1.0'))).toBe('cached');
    expect(await statuses(box, 'run -a', withConda('1.1'))).toBe('passed');
  });

  test('a hook that names the base of `--changed` rests on it', async () => {
    const { box } = await project([once('range', 'echo $PRE_COMMIT_FROM_REF', { cache: true, files: '^$' })]);
    await box.commit().commit().prek('run --changed --base HEAD~1', 0, { env: WRITE });
    expect(await statuses(box, 'run --changed --base HEAD~1', elsewhere(box))).toBe('cached');
    expect(await statuses(box, 'run --changed --base HEAD~2', elsewhere(box))).toBe('passed');
  });

  test('hold no home folder, but the interpreter and variables; `--explain` shows which of them differs', async () => {
    const { box } = await project([once('t', '', { entry: './check', args: [], cache: 'tree' })]);
    box.write({ check: '#!/usr/bin/env lang\n$HOME $MODE\n' }, 0o755).commit();
    await standIn(box, 'lang', '# 1.0').prek('run -a', 0, { env: { ...WRITE, MODE: 'a' } });
    expect(await statuses(box, 'run -a', elsewhere(box, { MODE: 'a' }))).toBe('cached');

    const ids = async (options) => (await box.prek('run -a --explain', 0, options)).stdout.match(/\b[\da-f]{8} .*/g);
    const first = await ids({ env: { MODE: 'a' } });
    const apart = async (options) =>
      (await ids(options)).filter((line) => !first.includes(line)).map((line) => line.slice(9));
    expect(await apart(elsewhere(box, { MODE: 'b' }))).toEqual(['variables: `MODE`']);
    expect(await apart(elsewhere(standIn(box, 'lang', '# 2.0'), { MODE: 'a' }))).toEqual(['machine: `lang`']);
    expect(await statuses(box, 'run -a', elsewhere(box, { MODE: 'a' }))).toBe('passed');
  });
});

describe('an entry is a miss, and stays as it is,', () => {
  test.each([
    ['if it is empty', () => Buffer.alloc(0)],
    ['if it is cut short', (body) => body.subarray(0, -1)],
    ['if it has another signature', (body) => Buffer.concat([Buffer.alloc(64, '0'), body.subarray(64)])],
    ['if it is oversized', (body) => Buffer.concat([body, Buffer.alloc(2 ** 24)])],
    ['under another name', (_, other) => other],
  ])('%s', async (_, spoil) => {
    const { box, cache } = await filled([cached('s'), cached('t')]);
    const [[first, one], [second, other]] = cache.entries;
    cache.entries.set(first, spoil(one, other)).set(second, spoil(other, one));
    expect([await statuses(box, 'run -a', elsewhere(box, WRITE)), uploads(cache)]).toEqual(['passed passed', 2]);
  });

  test('for another key', async () => {
    const { box } = await filled();
    expect(await statuses(box, 'run -a', elsewhere(box, { PREK_REMOTE_KEY: 'other' }))).toBe('passed');
  });
});

describe('the server', () => {
  test('is asked for all entries before it has to answer one', async () => {
    const { box, cache } = await filled(times(12, (i) => cached(`s${i}`)));
    const waiting = [];
    cache.answer = (_request, _response, usual) => waiting.push(usual) === 12 && waiting.map((answer) => answer());
    expect(await statuses(box, 'run -a', elsewhere(box))).toBe(times(12, () => 'cached').join(' '));
  });

  test.each([
    ['is dead', undefined, 'ECONNREFUSED'],
    ['never answers', () => {}, 'took too long'],
    ['never finishes', (_, response) => response.writeHead(200).write('x'), 'took too long'],
    ['hangs up', (request) => request.socket.destroy(), 'no answer'],
    ['refuses', (request, response) => response.writeHead(403).end(request.headers.authorization), '403 to a download'],
    ['is broken', (_, response) => response.writeHead(500).end(), '500'],
    ['redirects for ever', (request, response) => response.writeHead(302, { location: request.url }).end(), '302'],
    [
      'takes no upload',
      ({ method }, response, usual) => (method === 'PUT' ? response.writeHead(403).end() : usual()),
      '403 to an upload',
    ],
    ['never answers an upload', ({ method }, _, usual) => method === 'PUT' || usual(), 'took too long'],
  ])('costs one warning, and no verdict even under `--strict`, if it %s', async (_, answer, reason) => {
    const { box, cache } = await project([cached('s'), cached('t')]);
    if (answer) cache.answer = answer;
    else cache.close();
    const result = await box.prek('run -a --strict -vv', 0, { env: WRITE });
    expect([warnings(result), box.takeLog().length]).toEqual([[expect.stringContaining(reason)], 4]);
    expect(result.all).not.toContain('secret-');
  });

  test('gets one warning for a push of several refs', async () => {
    const { box, cache } = await project();
    await box.prek('install -t pre-commit -t pre-push');
    box.git('init', '-q', '--bare', '../origin.git');
    box.git('branch', 'first');
    box.write({ 'a.txt': 'new' }).commit();
    cache.close();
    const result = await box.sh('git push ../origin.git first main');
    expect([result.exitCode, warnings(result).length]).toEqual([0, 1]);
  });

  test('may leave the reading to another, which gets no token', async () => {
    const { box, cache } = await filled();
    const [[hash, body]] = cache.entries;
    const storage = await serve({
      [`/${hash}`]: ({ headers }, response) => response.end(headers.authorization ?? body),
    });
    cache.answer = (_, response) => response.writeHead(307, { location: `${storage.url}/${hash}` }).end();
    expect(await statuses(box, 'run -a', elsewhere(box))).toBe('cached');
  });

  test('may have a name and a path, and a team that is a slug; a proxy never sees a request to loopback', async () => {
    const { box, cache } = await project();
    const proxy = await serve();
    const env = {
      PREK_REMOTE_CACHE: `${cache.url.replace('127.0.0.1', 'localhost')}/api/`,
      PREK_REMOTE_TEAM: 'a&b',
      http_proxy: proxy.url,
    };
    const result = await box.prek('run -a', 0, { env: { ...env, PREK_REMOTE_TOKEN: 'secret-token\n' } });
    const [{ url }] = cache.requests;
    expect([url.pathname.slice(0, 18), url.search, warnings(result)]).toEqual([
      '/api/v8/artifacts/',
      '?slug=a%26b',
      [],
    ]);
  });

  test.runIf(has('openssl'))('must have a certificate that is trusted, and may be behind a proxy', async () => {
    const { box } = await project();
    await box.sh(
      'openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=t -addext subjectAltName=IP:127.0.0.1,DNS:cache.test',
      { cwd: '..' },
    );
    const cache = await mockCache(box, { tls: { key: box.read('../key'), cert: box.read('../cert') } });
    expect([warnings(await box.prek('run -a', 0, { env: WRITE })).length, cache.requests]).toEqual([1, []]);
    await box.prek('run -a', 0, { env: { ...WRITE, SSL_CERT_FILE: box.path('../cert') } });
    expect(uploads(cache)).toBe(1);

    const proxy = await serve();
    proxy.server.on('connect', (_, client) => {
      const tunnel = connect(new URL(cache.url).port, '127.0.0.1');
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(client, tunnel, client, () => {});
    });
    const env = { PREK_REMOTE_CACHE: 'https://cache.test', https_proxy: proxy.url, SSL_CERT_FILE: box.path('../cert') };
    expect(await statuses(box, 'run -a', elsewhere(box, env))).toBe('cached');
  });
});

describe('the settings', () => {
  // With no cached hook, nothing would be asked of these addresses even if they were taken.
  test.each([
    ['http://cache.invalid', 'plain HTTP'],
    ['http://127.0.0.1.invalid', 'plain HTTP'],
    ['https://me:secret-token@cache.invalid', 'must have the form'],
    ['secret-token', 'must have the form'],
  ])('refuse the address %s', async (address, reason) => {
    const { box } = await project([spy('s')]);
    const { all } = await box.prek('run -a', 2, { env: { PREK_REMOTE_CACHE: address } });
    expect([all.includes(reason), all.includes('secret-')]).toEqual([true, false]);
  });

  test('without an address or a key, ask nothing', async () => {
    const { box, cache } = await project();
    expect(warnings(await box.prek('run -a', 0, elsewhere(box, { PREK_REMOTE_CACHE: '' })))).toEqual([]);
    const result = await box.prek('run -a --strict', 0, { env: { ...WRITE, PREK_REMOTE_KEY: '' } });
    expect([warnings(result), cache.requests]).toEqual([[expect.stringContaining('PREK_REMOTE_KEY')], []]);
  });

  test("cannot come from a hook's `env`", async () => {
    const { box, cache } = await project([spy('s', { cache: true, env: WRITE })]);
    await box
      .config([spy('s', { cache: true, env: WRITE })], { default_env: WRITE })
      .commit()
      .prek('run -a');
    expect(cache.requests.map(({ method }) => method)).toEqual(['GET']);
  });

  test("reach no hook, condition or program of git's, also from the library", async () => {
    const dump = 'env >>$OUT/env';
    const { box } = await project([once('env', dump, { only_when: { run: dump } }), cached('s')]);
    box.write({ '../monitor': `#!/bin/sh\n${dump}; exit 1\n`, '.git/hooks/pre-commit': `#!/bin/sh\n${dump}\n` }, 0o755);
    await box.prek('install');
    await box.prek('run -a', 0, {
      env: { GIT_CONFIG_PARAMETERS: `'core.fsmonitor=${box.path('../monitor')}'`, ...WRITE },
    });
    await box.prek(['exec', 'env', '--', 'sh', '-c', dump]);
    await box.sh('git commit -q --allow-empty -m new');
    const script = `const { hooks } = await (await import('${pathToFileURL(join(PROJECT_ROOT, 'dist/index.js'))}')).run({ files: 'all' });
      console.log(hooks[1].status, process.env.PREK_REMOTE_KEY)`;
    const { stdout } = await box.sh('node --input-type=module -e "$SCRIPT"', elsewhere(box, { SCRIPT: script }));
    expect(stdout).toBe('cached secret-key');
    expect(box.read('../env').match(/^OUT=/gm).length).toBeGreaterThan(8);
    expect(box.read('../env')).not.toMatch(/^PREK_REMOTE_|secret-/m);
  });
});
