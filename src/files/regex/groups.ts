// The engines disagree about captures. JavaScript clears them on each turn of a repeat, lets a reference to an unset
// group match, and refuses an empty turn. This file finds where that could change a result.
import { childrenOf, type Node, nodesOf, PatternError, someNode } from './syntax.ts';

/** The references and conditions whose group may be unset when they are reached. Throws where no translation holds. */
export function findUncertainUses(tree: Node): Set<Node> {
  const used = usedGroups(tree);
  const uncertain = new Set<Node>();
  const closed = new Map<number, { body: Node; repeated: boolean }>();

  const checkUse = (use: Node & { group: number }, certain: Set<number>): void => {
    if (certain.has(use.group)) return;
    const capture = closed.get(use.group);
    if (!capture || capture.repeated || canBeEmpty(capture.body)) {
      untranslatable(`a use of group ${use.group}, which may be unset and is also repeated, empty or later`);
    }
    uncertain.add(use);
  };

  /** Returns the groups that are certainly set after the node. */
  const visit = (node: Node, certain: Set<number>, repeated: boolean): Set<number> => {
    switch (node.kind) {
      case 'sequence':
        return node.items.reduce((before, item) => visit(item, before, repeated), certain);
      case 'capture': {
        const after = visit(node.body, certain, repeated);
        closed.set(node.group, { body: node.body, repeated });
        return used.has(node.group) ? new Set(after).add(node.group) : after;
      }
      case 'repeat': {
        const after = visit(node.body, certain, repeated || node.max > 1);
        return node.min > 0 && !hasEmptyTurns(node) ? after : certain;
      }
      case 'atomic':
        return visit(node.body, certain, repeated);
      case 'look': {
        const after = visit(node.body, certain, repeated);
        return node.negated ? certain : after;
      }
      default:
        if ('group' in node) checkUse(node, certain);
        for (const child of childrenOf(node)) visit(child, certain, repeated);
        return certain;
    }
  };

  visit(tree, new Set(), false);
  checkFirstMatches(tree, used);
  return uncertain;
}

export function usedGroups(node: Node): Set<number> {
  const own = node.kind === 'reference' || node.kind === 'conditional' ? [node.group] : [];
  return new Set([...own, ...childrenOf(node).flatMap((child) => [...usedGroups(child)])]);
}

/** For a replacement it is not enough that a match is found: its end, and the `wanted` groups, must agree too. */
export function checkMatchedText(tree: Node, wanted: Set<number>): void {
  checkFirstMatches(tree, wanted);
  for (const node of nodesOf(tree)) {
    if (node.kind !== 'repeat') continue;
    if (hasEmptyTurns(node) && !node.lazy && mayPreferEmpty(node.body))
      untranslatable('a repeat of something that tries to be empty first');
    const unsure = [...wanted].find((group) => holdsGroup(node, group) && !keepsLastCapture(node, group));
    if (unsure) untranslatable(`group ${unsure} in a repeat whose turns may leave it out or be empty`);
  }
}

function keepsLastCapture(repeat: Node & { kind: 'repeat' }, group: number): boolean {
  if (repeat.max > 1) return !hasEmptyTurns(repeat) && alwaysSets(repeat.body, group);
  // An empty turn leaves the group unset here and empty in Python, which read alike. A lookaround is the exception.
  return !hasEmptyTurns(repeat) || !someNode(repeat, (node) => node.kind === 'look' && holdsGroup(node, group));
}

function alwaysSets(node: Node, group: number): boolean {
  if (node.kind === 'capture' && node.group === group) return true;
  if (node.kind === 'choice' || node.kind === 'conditional' || (node.kind === 'repeat' && node.min === 0)) return false;
  return childrenOf(node).some((child) => alwaysSets(child, group));
}

function mayPreferEmpty(node: Node): boolean {
  if (node.kind === 'look' || !canBeEmpty(node)) return false;
  if (node.kind === 'repeat' && node.lazy) return true;
  if (node.kind === 'choice' && node.items.slice(0, -1).some(canBeEmpty)) return true;
  return childrenOf(node).some(mayPreferEmpty);
}

function holdsGroup(node: Node, group: number): boolean {
  return someNode(node, (inner) => inner.kind === 'capture' && inner.group === group);
}

/** Atomic groups and lookarounds keep their first match, so inside them the order of attempts must agree too. */
function checkFirstMatches(node: Node, used: Set<number>): void {
  const capturesUsedGroup = (): boolean => someNode(node, (inner) => inner.kind === 'capture' && used.has(inner.group));
  if (node.kind === 'atomic' || (node.kind === 'look' && capturesUsedGroup())) {
    if (someNode(node, hasEmptyTurns)) untranslatable('a repeat of something that can be empty, in an atomic group');
  }
  if (node.kind === 'look' && node.behind) {
    const needsDirection = (inner: Node): boolean =>
      inner.kind === 'atomic' || (inner.kind === 'repeat' && inner.max > 1 && capturesUsedGroup());
    const usesOwnGroup = [...usedGroups(node)].some((group) => holdsGroup(node, group));
    if (usesOwnGroup || someNode(node, needsDirection)) untranslatable('an atomic or reused group in a lookbehind');
  }
  for (const child of childrenOf(node)) checkFirstMatches(child, used);
}

function hasEmptyTurns(node: Node): boolean {
  return node.kind === 'repeat' && node.max > node.min && canBeEmpty(node.body);
}

function canBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'set':
      return false;
    case 'sequence':
    case 'capture':
    case 'atomic':
      return childrenOf(node).every(canBeEmpty);
    case 'choice':
    case 'conditional':
      return childrenOf(node).some(canBeEmpty);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    default:
      return true;
  }
}

export function untranslatable(what: string): never {
  throw new PatternError(`cannot be matched exactly as Python would: it has ${what}`);
}
