import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { has, locate } from '../../../e2e/helpers/toolchains.js';
import { chooseRelease } from '../../../src/update/dependencies/choose.ts';
import { cutoffIn } from '../../../src/update/dependencies/npm-cutoff.ts';
import { pipLimit, uvLimit } from '../../../src/update/dependencies/python/limits.ts';
import { compareVersions, isPreRelease } from '../../../src/update/dependencies/python/versions.ts';
import { askPython, hasPython } from '../../helpers/python.js';
import { seeded, times } from '../../helpers/random.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const LENGTHS = { w: 7 * DAY, d: DAY, h: HOUR, m: 60_000, s: 1000 };
const WORDS = {
  w: ['w', 'wk', 'wks', 'week', 'weeks'],
  d: ['d', 'day', 'days'],
  h: ['h', 'hr', 'hrs', 'hour', 'hours'],
  m: ['m', 'min', 'mins', 'minute', 'minutes'],
  s: ['s', 'sec', 'secs', 'second', 'seconds'],
};

afterEach(() => vi.unstubAllEnvs());

function someMoment({ pick }) {
  const [date, time] = pick([
    [pick(['2026-03-08', '2025-12-31', '2024-02-29']), pick(['03:04:05', '23:59', '00:00:00.000'])],
    ['20261101', pick(['030405', '12'])],
  ]);
  return pick([date, date + pick(['T', ' ']) + time + pick(['', 'Z', '+02:00', '-0930', '+05'])]);
}

/** Its text, and its length. */
function someDuration({ pick, below }) {
  const parts = Object.keys(LENGTHS).flatMap((unit) => (unit === 'd' || below(2) ? [[below(40) + 1, unit]] : []));
  const iso = (units) => parts.flatMap((part) => (units.includes(part[1]) ? part : [])).join('');
  const friendly = parts.map(([n, unit]) => n + pick(['', ' ']) + pick(WORDS[unit])).join(pick(['', ' ', ', ']));
  const text = pick([`p${iso('wd')}t${iso('hms')}`.replace(/t$/, '').toUpperCase(), friendly, `${friendly} ago`]);
  return [text, parts.reduce((total, [n, unit]) => total + n * LENGTHS[unit], 0)];
}

/** What uv makes of the text, in the words of its own dump of its settings. */
function askUv(text) {
  const args = ['pip', 'install', '--no-config', '--show-settings', `--exclude-newer=${text}`, 'x'];
  const { stdout } = spawnSync(locate('uv'), args, { encoding: 'utf8' });
  return /exclude_newer: ExcludeNewer \{\s*global: Some\(\s*(?:Absolute\(\s*([^,]+)|(Relative))/.exec(stdout) ?? [];
}

test.runIf(has('uv'))('dates and durations are read as by uv', () => {
  vi.stubEnv('TZ', 'America/New_York');
  const random = seeded('uv limits');
  for (const text of times(30, () => someMoment(random)))
    expect(uvLimit(text), text).toEqual({ before: Date.parse(askUv(text)[1]) });
  const odd = [
    ['1 day 02:00:00', 26 * HOUR],
    ['1.5h', 1.5 * HOUR],
    ['-p2d', 2 * DAY],
  ];
  for (const [text, age] of [...odd, ...times(30, () => someDuration(random))])
    expect([askUv(text)[2], uvLimit(text)], text).toEqual(['Relative', { age }]);
  for (const text of ['7', '1 month', 'P1M', 'P1Y', 'P', 'soon', '7 Days', '2026-13-01', '3 days x'])
    expect([askUv(text), uvLimit(text)], text).toEqual([[], undefined]);
});

test.runIf(hasPython)("pip's dates are read as by Python", () => {
  vi.stubEnv('TZ', 'America/New_York');
  const random = seeded('pip limits');
  const texts = times(200, () => someMoment(random));
  const code = `from datetime import datetime\nanswer = lambda text: {'before': datetime.fromisoformat(text).timestamp() * 1000}`;
  expect(texts.map(pipLimit)).toEqual(askPython(code, texts));
  expect(['P3D', 'PT3H', '3 days'].map(pipLimit)).toEqual([{ age: 3 * DAY }, undefined, undefined]);
});

test("in npm's listing, a setting that is overridden or cleared does not count", () => {
  const listing = (...sources) => sources.map((lines) => `; "user" config from x\r\n\r\n${lines}\r\n`).join('');
  expect(cutoffIn(listing('; min-release-age = 9 ; overridden by env', 'min-release-age = "0.5"')).age).toBe(DAY / 2);
  expect(cutoffIn(listing('min-release-age = 9', 'before = null'))).toBeUndefined();
  expect(cutoffIn(listing('min-release-age-exclude = ["a"]'))).toBeUndefined();
});

test('of the cooldown and the installer, the one that holds a release longer is named', () => {
  const order = { compare: compareVersions, isPreRelease };
  const held = (cutoff, cooldownDays) =>
    chooseRelease('1', [{ version: '2', date: DAY, cutoff }], order, { now: 2 * DAY, cooldownDays }).heldBack;
  const [week, fixed] = [{ age: 7 * DAY }, { before: 1 }];
  expect([held(week, 3), held(week, 9), held(fixed, 9)]).toEqual([
    { version: '2', date: DAY, eligibleAt: 8 * DAY, cutoff: week },
    { version: '2', date: DAY, eligibleAt: 10 * DAY },
    { version: '2', date: DAY, cutoff: fixed },
  ]);
});
