import type { Hook } from '../config/hook.ts';
import { groupBy } from '../support/collections.ts';

/** One config's hooks, in the groups that run together. Neighbours that only read need no order among them. */
export function priorityGroups<Item extends { hook: Hook }>(items: Item[]): Item[][] {
  const sorted = items.toSorted((a, b) => a.hook.priority - b.hook.priority);
  const needsNoOrder = (group: Item[]): boolean => group.every(({ hook }) => hook.readOnly && !hook.hasOwnPriority);
  const groups: Item[][] = [];
  for (const group of groupBy(sorted, ({ hook }) => hook.priority).values()) {
    const last = groups.at(-1);
    if (last && needsNoOrder(last) && needsNoOrder(group)) last.push(...group);
    else groups.push(group);
  }
  return groups;
}
