import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { Sandbox } from './sandbox.js';
import { offline } from './server.js';
import { from, upstream } from './upstream.js';

/** A repository with `a b.txt` and the one hook `h`: from a hook repository of these files, or local without any. */
export function languageBox(language, { files, entry = 'tool', ...options } = {}) {
  const hook = { id: 'h', name: 'h', language, entry, files: 'txt$', verbose: true };
  const item = files ? from(upstream([hook], files), [{ id: 'h', ...options }]) : { ...hook, ...options };
  return offline(new Sandbox().config([item]).write({ 'a b.txt': '' }).commit());
}

/** The hook prints `expected`, leaves the repository clean, and installs nothing the second time. */
export async function expectToPrint(box, expected, env = {}) {
  expect((await box.prek('run -a', 0, { env })).stdout).toContain(expected);
  const { stdout, stderr } = await box.prek('run -a -vv', 0, { env });
  expect([stdout, stderr.match(/(?<!Still) running [^[].*/g)]).toEqual([expect.stringContaining(expected), null]);
  expect(box.git('status', '--porcelain')).toBe('');
}

/** Every file and folder of one kind of store entry, below the entry's own folder. */
export function stored(box, kind) {
  const folder = `../store/ts-v1/${kind}`;
  return box.exists(folder)
    ? readdirSync(box.path(folder)).flatMap((key) => readdirSync(box.path(`${folder}/${key}`)))
    : [];
}
