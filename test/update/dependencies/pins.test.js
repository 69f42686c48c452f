import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ConfigEditor } from '../../../src/config/edit/editor.ts';
import { npmPinIn } from '../../../src/update/dependencies/npm.ts';
import { pythonFor, pythonPinIn } from '../../../src/update/dependencies/python/requirement.ts';
import { temporaryFolder } from '../../helpers/folder.js';
import { seeded } from '../../helpers/random.js';

test("npm's pins are told from all else", () => {
  const pins = ['@a/b@1.2.3', '@a/b@=1.2.3', '@a/b@v1.2.3', 'c@npm:@a/b@1.2.3', '@c/d@npm:@a/b@1.2.3'];
  for (const item of pins) expect(npmPinIn(item)).toEqual({ name: '@a/b', version: '1.2.3', offset: item.length - 5 });
  const others = [
    'a@1.2',
    'a@~1.2.3',
    'a@next',
    'me/a@1.2.3',
    'a@1.2.3-x.tgz',
    'git@host:a@1.2.3',
    '--a@1.2.3',
    'a@1.2.3 || 2',
  ];
  expect(others.filter(npmPinIn)).toEqual([]);
});

test("so are Python's", () => {
  const others = ['a===1', 'a==1.*', 'a==1,!=2', 'a>=1; b=="1"', 'a @ https://a.example/a==1', '--a==1', 'a==new', 'a'];
  expect(others.filter(pythonPinIn)).toEqual([]);
});

test.each([
  ['a==1; os_name == "nt"', '3.11.2'],
  ['a==1; python_version >= "3.9"', '3.11.2'],
  ["a==1; python_version<'3.9'", '3.8.999'],
  ['a==1; python_version > "3.11" and python_full_version < "3.14.0"', '3.12.999'],
])('`%s` must suit Python %s', (item, python) => expect(pythonFor(item, '3.11.2')).toBe(python));

test('in any spelling of a pin, only the version is rewritten', async () => {
  const { pick } = seeded('rewriting pins');
  const folder = temporaryFolder();
  const forms = [
    ['a.yaml', (item) => `a:\n- ${item} # 1.1\n`],
    ['a.yaml', (item) => `\ufeffa: ['${item.replaceAll("'", "''")}', é1.1]\r\n`],
    ['a.yaml', (item) => `b: &b ${JSON.stringify(item).replace('=', '\\x3d')}\na: [*b]`],
    ['a.yaml', (item) => `a:\n- >-\n  ${item.replace('; ', ';\n  ')}\n`],
    ['a.toml', (item) => `a = [${JSON.stringify(item)}] # 1.1\n`],
    ['a.toml', (item) => `a = ['''\n${item} ''']\n`],
  ];
  for (let round = 0; round < 200; round++) {
    const before = pick(['a', 'a1.1', 'A_1.1.1']) + pick(['', '[x1.1]', ' [x, y]']) + pick(['==', ' == ']);
    const after = pick(['', '; python_version > "1.1"', " ; os_name == '1.1'"]);
    const [name, write] = pick(forms);
    const file = join(folder, name);
    writeFileSync(file, write(`${before}1.1${after}`));
    const editor = await ConfigEditor.open(file);
    const { offset, version } = pythonPinIn(`${before}1.1${after}`);
    await editor.replacePart(['a', 0], offset, version, '1!2.0+cpu');
    await editor.save(() => true);
    expect(readFileSync(file, 'utf8')).toBe(write(`${before}1!2.0+cpu${after}`));
  }
});
