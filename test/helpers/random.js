import { createHash } from 'node:crypto';

/** A repeatable source of choices. `TEST_SEED` gives every property test other cases. */
export function seeded(name) {
  let state =
    createHash('sha1')
      .update(`${name} ${process.env.TEST_SEED ?? 1}`)
      .digest()
      .readUInt32LE() || 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  const pick = (items) => items[below(items.length)];
  const many = (most, make) => Array.from({ length: below(most + 1) }, (_, i) => make(i));
  const text = (pieces, most) => many(most, () => pick(pieces)).join('');
  const mutate = (original, pieces) => {
    const at = below(original.length + 1);
    return original.slice(0, at) + pick(pieces) + original.slice(at + below(3));
  };
  return { below, pick, many, text, mutate };
}

export function times(count, make) {
  return Array.from({ length: count }, (_, i) => make(i));
}
