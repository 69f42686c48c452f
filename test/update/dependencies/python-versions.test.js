import { expect, test } from 'vitest';
import {
  compareVersions,
  isPreRelease,
  isVersion,
  satisfies,
} from '../../../src/update/dependencies/python/versions.ts';
import { askPython, hasPython } from '../../helpers/python.js';
import { seeded, times } from '../../helpers/random.js';

const PACKAGING = `from pip._vendor.packaging.version import Version, InvalidVersion
from pip._vendor.packaging.specifiers import SpecifierSet`;
const { pick, many, mutate } = seeded('PEP 440');
const number = () => pick(['0', '1', '2', '10', '01']);
const part = (...words) =>
  pick(['', '', pick(['', '.', '-', '_']) + pick(words) + pick(['', number(), `.${number()}`])]);
const version = () =>
  pick(['', '', '', '', 'v', '1!']) +
  [pick(['1', '1', '2']), ...many(2, () => pick(['0', '0', '1', '10']))].join('.') +
  part('a', 'alpha', 'b', 'Beta', 'c', 'rc', 'pre', 'preview') +
  pick([part('post', 'rev', 'r'), '', `-${number()}`]) +
  part('dev');

test.skipIf(!hasPython)("versions are read and ordered as by pip's own library", () => {
  const cases = times(4000, () => [pick([version(), mutate(version(), ['.', '-', 'x', '+a', '!', ''])]), version()]);
  const code = `${PACKAGING}
def answer(case):
    try: a, b = (Version(Version(text).public) for text in case)
    except InvalidVersion: return None
    return [(a > b) - (a < b), a.is_prerelease]`;
  const ours = ([a, b]) => (isVersion(a) && isVersion(b) ? [Math.sign(compareVersions(a, b)), isPreRelease(a)] : null);
  expect(cases.map((one) => [one, ours(one)])).toEqual(askPython(code, cases).map((answer, i) => [cases[i], answer]));
});

test.skipIf(!hasPython)('so is requires-python', () => {
  const series = () => `${pick([2, 3, 3, 4])}.${pick([0, 9, 10])}`;
  const clause = () =>
    pick([
      `${pick(['<', '<=', '>', '>= ', '==', '!=', '~='])}${series()}${pick(['', '', '.0', '.2', 'rc1'])}`,
      `${pick(['==', '!='])}${pick([series(), 3])}.*`,
    ]);
  const cases = times(2000, () => [`${series()}.${pick([0, 2, 5])}`, many(2, clause).join(', ')]);
  const answers = askPython(`${PACKAGING}\ndef answer(case): return SpecifierSet(case[1]).contains(case[0])`, cases);
  expect(cases.filter((one, i) => satisfies(...one) !== answers[i])).toEqual([]);
});
