import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { WatchScreen } from '../../src/report/watch-screen.ts';
import { widthOf } from '../../src/report/width.ts';
import { makeStyle } from '../../src/support/style.ts';
import { seeded, times } from '../helpers/random.js';

/** Gives the lines that are on the screen after these events. */
function shown(events, columns = 80, rows = 24) {
  let frame = '';
  const terminal = Object.assign(new EventEmitter(), { columns, rows, write: (text) => (frame = String(text)) });
  const screen = new WatchScreen(terminal, makeStyle(false));
  for (const event of [...events, { type: 'state', state: 'idle' }]) screen.handle(event);
  const lines = frame.replace(/\x1b\[(H|2K|J)/g, '').split('\n');
  screen.close();
  return lines.slice(0, -1);
}

const planned = (due, left = []) => ({ type: 'planned', due, left, warnings: [], fileCount: 2 });
const verdict = (key, status, output = '') => ({
  type: 'verdict',
  verdict: { key, label: key, status, output, files: [] },
});

test('it shows what fails now', () => {
  const failing = [planned(['a', 'b']), verdict('a', 'failed', 'x.js: bad\n'), verdict('b', 'cached')];
  expect(shown(failing)).toEqual(['1 of 2 hooks failed on 2 changed files', '', '× a', '  x.js: bad']);
  expect(shown([...failing, verdict('a', 'passed')])).toEqual(['2 hooks passed on 2 changed files']);
  expect(shown([...failing, planned(['b'])])).toEqual(['1 hook passed on 2 changed files']);
  expect(shown([...failing, { type: 'fault', fault: { message: 'broken' } }])).toEqual([
    'Nothing can be checked',
    '',
    'error: broken',
  ]);
});

test('a hook with no verdict yet is no pass', () => {
  expect(shown([planned(['a', 'b']), verdict('a', 'passed')])).toEqual(['Checking…']);
});

test('it fits any terminal, and obeys nothing that hooks print', () => {
  const random = seeded('watch screen');
  const pieces = ['word ', '漢字', '\n', '\t', '\x1b[2A', '\x07', '\r', 'x'.repeat(50)];
  const text = () => times(random.below(40), () => random.pick(pieces)).join('');
  for (let i = 0; i < 50; i++) {
    const [columns, rows] = [10 + random.below(90), 2 + random.below(30)];
    const keys = times(random.below(12), (n) => n + text());
    const events = [
      planned(keys, [{ id: text(), reason: 'may-write' }]),
      ...keys.map((key) => verdict(key, 'failed', text())),
    ];
    const lines = shown(events, columns, rows);
    expect(lines.length).toBeLessThan(rows);
    expect(lines.filter((line) => widthOf(line) > columns || /[\0-\x1f]/.test(line))).toEqual([]);
  }
});
