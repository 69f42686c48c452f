import { expect, test } from 'vitest';
import { shellNamed } from '../../src/cli/completion/shells.ts';
import { seeded, times } from '../helpers/random.js';

test('a word that is completed in Nushell is read back as it was', () => {
  const { text } = seeded('nushell words');
  const { read } = shellNamed('nushell');
  const values = times(500, () => text(['a', ' ', '"', "'", '`', '\\', '$', '(', '*', 'é', '--skip=', ':'], 6));
  const typed = values.map((value) => JSON.parse(read([]).format({ value })).value);
  expect(read(typed).words).toEqual(values);
});
