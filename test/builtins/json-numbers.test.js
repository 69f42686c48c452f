import { expect, test } from 'vitest';
import { inspector } from '../helpers/inspect.js';
import { askPython, hasPython } from '../helpers/python.js';
import { seeded, times } from '../helpers/random.js';

const format = await inspector('pretty-format-json', ['--autofix']);
const printed = (number) => format(` ${number}`).after.trimEnd();

test.each([
  '0.12345678901234567890123',
  '0.10000000000000001',
  '1E400',
  '-1e400',
  '1e-400',
  '3e-324',
  '9007199254740993.0',
  '123456789012345678901234567890',
])('%s, which no float holds, stays as it is written', (number) => {
  expect(printed(number)).toBe(number);
  expect(format(`${number}\n`).failed).toBe(false);
});

test.skipIf(!hasPython)("a number gets Python's spelling exactly when that keeps its value", () => {
  const random = seeded('json numbers');
  const digits = (most) => random.pick([...'0123456789']) + random.text([...'0001234567899'], most);
  const exponent = () =>
    random.pick([
      '',
      '',
      `e${random.below(30)}`,
      `E-${random.below(30)}`,
      `e-${290 + random.below(50)}`,
      `e+${290 + random.below(30)}`,
    ]);
  const numbers = times(3000, () => `${random.pick(['', '-'])}${BigInt(digits(10))}.${digits(14)}${exponent()}`);
  const answers = askPython(
    `from decimal import Decimal
def answer(text):
    spelled = json.dumps(float(text))
    return spelled if Decimal(spelled) == Decimal(text) else text`,
    numbers,
  );
  expect(numbers.map(printed)).toEqual(answers);
});

test('an indent that would not be JSON is refused', async () => {
  await expect(inspector('pretty-format-json', ['--autofix', '--indent=\\t'])).rejects.toThrow('spaces and tabs');
});
