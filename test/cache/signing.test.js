import { expect, test } from 'vitest';
import { signed, verified } from '../../src/cache/remote/signing.ts';
import { seeded } from '../helpers/random.js';

test('an entry gives its data back, unless its body, its name or the key is another', () => {
  const random = seeded('signing');
  const PIECES = ['a', '0', 'F', '\0', '\n', ''];
  for (let round = 0; round < 500; round++) {
    const [key, hash, data] = [`k${random.text(PIECES, 4)}k`, `h${round}`, Buffer.from(random.text(PIECES, 9))];
    const body = signed(key, hash, data);
    expect(verified(key, hash, body)).toEqual(data);
    expect([verified(`${key}x`, hash, body), verified(key, `${hash}0`, body)]).toEqual([undefined, undefined]);
    const spoilt = Buffer.from(random.mutate(body.toString(), PIECES));
    if (!spoilt.equals(body)) expect(verified(key, hash, spoilt)).toBeUndefined();
  }
});
