import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { chooseIndexes } from '../../../src/update/dependencies/python/indexes.ts';
import { iniValues } from '../../../src/update/dependencies/python/pip-settings.ts';
import { releasesAmong } from '../../../src/update/dependencies/python/releases.ts';
import { distributionsIn } from '../../../src/update/dependencies/python/simple-api.ts';
import { temporaryFolder } from '../../helpers/folder.js';
import { askPython, hasPython } from '../../helpers/python.js';
import { seeded, times } from '../../helpers/random.js';

const at = (name) => `https://${name}.example/`;

/** Nothing is fetched: these are only the addresses that would be asked. */
async function chosen(installer, { files = {}, env = {}, dependencies = [] }) {
  const HOME = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(HOME, name)), { recursive: true });
    writeFileSync(join(HOME, name), text);
  }
  const { indexes } = await chooseIndexes(installer, dependencies, {
    HOME,
    XDG_CONFIG_DIRS: join(HOME, 'xdg'),
    ...env,
  });
  return indexes.map(({ url, login }) => (login ? `${login} ${url}` : url));
}

test.runIf(hasPython)("with no settings, the index is the installer's own", async () => {
  const env = { PIP_CONFIG_FILE: '/dev/null', UV_NO_CONFIG: '1' };
  const files = { '.pip/pip.conf': `[global]\nindex-url=${at('a')}`, '.config/uv/uv.toml': `index-url="${at('a')}"` };
  const own = askPython('from pip._internal.models.index import PyPI\nanswer = lambda _: PyPI.simple_url', [0]);
  expect([await chosen('pip', { env, files }), await chosen('uv', { env, files })]).toEqual([own, own]);
});

test("pip's options come before its variables, and those before its files", async () => {
  const files = {
    'xdg/pip/pip.conf': `[global]\nindex-url = ${at('system')}\nextra-index-url =\n  ${at('x')}\n  ${at('y')}\n`,
    '.config/pip/pip.conf': `\ufeff[install]\r\nindex_url: ${at('user')}\r\n[global]\r\nindex-url = ${at('weak')}\r\n`,
  };
  const env = { PIP_INDEX_URL: at('env'), PIP_EXTRA_INDEX_URL: at('z'), UV_INDEX_URL: at('uv') };
  expect(await chosen('pip', { files })).toEqual(['x', 'y', 'user'].map(at));
  expect(await chosen('pip', { files, env })).toEqual(['z', 'env'].map(at));
  for (const dependencies of [['-i', at('own')], [`-i${at('own')}`], [`--index-url=${at('own')}`]])
    expect(await chosen('pip', { files, env, dependencies })).toEqual(['z', 'own'].map(at));
});

test("uv's indexes keep their order and their own logins, and pip's stand in if it has none", async () => {
  const table = (name, more = '') => `[[index]]\nname = "${name}"\nurl = "${at(name)}"\n${more}\n`;
  const files = {
    '.config/uv/uv.toml': table('main', 'default = true') + table('my-corp') + table('tied', 'explicit = true'),
    '.netrc': 'machine main.example\n  login me password "a b"\ndefault login any password where\n',
  };
  const env = { UV_INDEX: `first=${at('first')}`, UV_INDEX_MY_CORP_USERNAME: 'u', UV_INDEX_MY_CORP_PASSWORD: 'p' };
  expect(await chosen('uv', { files, env })).toEqual([at('first'), `u:p ${at('my-corp')}`, `me:a b ${at('main')}`]);
  expect(await chosen('uv', { env: { PIP_INDEX_URL: at('pip') } })).toEqual([at('pip')]);
});

test("in uv's settings, a default index beats an index URL, and an option replaces only its own variable", async () => {
  const files = {
    '.config/uv/uv.toml': `[pip]\nindex-url = "${at('weak')}"\nextra-index-url = ["${at('y')}"]\n[[index]]\nurl = "${at('x')}"\n[[index]]\nurl = "${at('main')}"\ndefault = true`,
  };
  expect(await chosen('uv', { files })).toEqual(['x', 'y', 'main'].map(at));
  const env = { UV_DEFAULT_INDEX: at('env'), UV_INDEX: at('x'), UV_EXTRA_INDEX_URL: at('gone') };
  const dependencies = ['--index-url', at('weak'), '--extra-index-url', at('y')];
  expect(await chosen('uv', { env, dependencies })).toEqual(['x', 'y', 'env'].map(at));
});

test('no-index and a bad address are errors, which show no password', async () => {
  await expect(chosen('pip', { env: { PIP_NO_INDEX: '1' } })).rejects.toThrow('`no-index` is set');
  const env = { PIP_INDEX_URL: 'https://me:pass/word@a.example' };
  await expect(chosen('pip', { env })).rejects.toThrow(
    /^the address of a Python index is not a valid HTTP or HTTPS URL$/,
  );
});

test.skipIf(!hasPython)("pip's files are read as by configparser", () => {
  const { pick, many } = seeded('ini');
  const line = (i) =>
    pick(['', '# c', '  ; c', `[s${i}]`, `K${i} = v`, `k${i}:a=b`, `k${i}=`, '  more', `\tk${i} = x:y`]);
  const texts = times(1000, () => ['[global]', ...many(6, line)].join('\n'));
  const code = `import configparser
def answer(text):
    parser = configparser.RawConfigParser()
    try: parser.read_string(text)
    except configparser.Error: return None
    return {f'{s}.{k}': v.split() for s in parser.sections() for k, v in parser.items(s)}`;
  for (const [i, expected] of askPython(code, texts).entries()) {
    const ours = [...iniValues(texts[i])].map(([key, value]) => [key, value.match(/\S+/g) ?? []]);
    if (expected) expect(Object.fromEntries(ours), texts[i]).toEqual(expected);
  }
});

const PAGE = `<!-- <a href="a_b-9.tar.gz">x</a> --><meta name="pypi:repository-version" content="1.1">
<A HREF='/f/A.B-1.0-1.tar.gz?x=/y#sha256=0' data-requires-python=">=3.8,&#60;4" data-yanked>x</A>
<a\nhref=a_b-2.0%2Bcpu-1-cp39-abi3-any.whl data-requires-python="&gt;=3" data-upload-time="2020-01-01T00:00:00.123456Z">x</a>
<a href="a-b-c-3.0.zip">x</a><a href="a_b-4.0.win32.exe">x</a><a href="a-b-five.zip">x</a><a href="%zz">x</a>`;

test('an HTML page may be written in any of its ways', () => {
  expect(distributionsIn(PAGE, 'text/html', 'a-b')).toEqual([
    { version: '1.0-1', date: undefined, isYanked: true, requiresPython: '>=3.8,<4' },
    { version: '2.0+cpu', date: Date.UTC(2020, 0, 1) + 123, isYanked: false, requiresPython: '>=3' },
  ]);
  expect(distributionsIn(PAGE.replace('1.1', '2.0'), 'text/html', 'a-b')).toBeUndefined();
});

test('a damaged page gives only versions that are safe to write', () => {
  const { mutate } = seeded('pages');
  const json = JSON.stringify({ files: [{ filename: 'a_b-1.0.zip', 'requires-python': null }, null, 1] });
  const damaged = (text) => mutate(text, ['"', "'", '<', '>', '&#x110000;', '%', '%0A', 'null', ' ', '-']);
  const found = times(1000, () => [
    distributionsIn(damaged(PAGE), 'html', 'a-b'),
    distributionsIn(damaged(json), 'json', 'a-b'),
  ]);
  for (const { version } of found.flat(2).filter(Boolean)) expect(version).toMatch(/^[\w.!+-]+$/);
});

test('a release is as young as its last file, yanked only as a whole, and keeps to a local label', () => {
  const file = (version, date, isYanked = false) => ({ version, date, isYanked, requiresPython: '' });
  const files = [file('2.0', 1), file('2.0.0', 5), file('2.0', 9, true), file('3+cpu', 1), file('4+gpu', 1, true)];
  const read = (pin) =>
    releasesAmong(files, pin, '3.9.0').map(({ version, date, withdrawn }) => [version, withdrawn ?? date]);
  expect(read('1')).toEqual([
    ['2.0', 5],
    ['3', 1],
    ['4', 'yanked'],
  ]);
  expect(read('1+CPU')).toEqual([['3+cpu', 1]]);
});
