import { seeded } from '../../test/helpers/random.js';

/** A seed's choices. `fresh` gives names that never recur, so that no merge declares one twice. */
export function choices(seed) {
  const random = seeded(`inputs ${seed}`);
  let count = 0;
  return {
    ...random,
    pick: (items) => (items.length > 0 ? random.pick(items) : undefined),
    percent: (share) => random.below(100) < share,
    fresh: (prefix) => prefix + ++count,
    /** From pairs of a weight and an item. */
    weighted: (pairs) => random.pick(pairs.flatMap(([weight, item]) => Array(weight).fill(item))),
  };
}
