import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Header } from 'tar';
import { expect, test } from 'vitest';
import { has } from '../../e2e/helpers/toolchains.js';
import { unpackArchive } from '../../src/languages/downloads/archive.ts';
import { temporaryFolder } from '../helpers/folder.js';

const file = (path) => ({ path, type: 'File' });
const link = (path, linkpath, type = 'SymbolicLink') => ({ path, linkpath, type });

function tarOf(entries) {
  const folder = temporaryFolder();
  const blocks = entries.map((entry) => {
    const block = Buffer.alloc(512);
    new Header({ mode: 0o644, size: 0, ...entry }).encode(block);
    return block;
  });
  writeFileSync(join(folder, 'a.tar'), Buffer.concat([...blocks, Buffer.alloc(1024)]));
  mkdirSync(join(folder, 'in'));
  return { folder, unpack: () => unpackArchive(join(folder, 'a.tar'), join(folder, 'in')) };
}

test('links within the archive are kept', async () => {
  const { folder, unpack } = tarOf([file('top/lib/cli.js'), link('top/bin/npm', '../lib/cli.js')]);
  await unpack();
  expect(readFileSync(join(folder, 'in/top/bin/npm'), 'utf8')).toBe('');
});

test.each([
  ['a parent folder', [file('top/../../out')]],
  ['a link that leads up', [link('up', '..'), file('up/out')]],
  ['a link to an absolute path', [link('root', '/nowhere')]],
  ['a hard link', [link('hard', '../a.tar', 'Link')]],
  ['two harmless links', [link('a/here', '..'), link('up', 'a/here/..')]],
])('nothing is unpacked from a tar with %s', async (_, entries) => {
  const { folder, unpack } = tarOf([file('first'), ...entries]);
  await expect(unpack()).rejects.toThrow('leads outside');
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['a.tar', 'in']);
});

test.runIf(has('zip'))('a zip cannot name a parent folder', async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'in'));
  writeFileSync(join(folder, 'out'), '');
  execFileSync('zip', ['-qm', '../a.zip', '../out'], { cwd: join(folder, 'in') });
  await expect(unpackArchive(join(folder, 'a.zip'), join(folder, 'in'))).rejects.toThrow('invalid relative path');
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['a.zip', 'in']);
});
