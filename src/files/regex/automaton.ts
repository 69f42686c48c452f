// Thompson's construction, which follows all the ways to match at once. V8's own such engine, and RE2, take neither
// lookarounds nor what our `$` and `\b` become.
import { remember } from '../../support/collections.ts';
import { isAnchored } from './backtracking.ts';
import { setSource } from './char-set.ts';
import { regexChooser } from './index.ts';
import { childrenOf, type Node } from './syntax.ts';

const MAX_STATES = 500_000;

type Condition = (text: string, at: number) => boolean;

interface State {
  /** The character that it reads. */
  takes: ((code: number) => boolean) | undefined;
  /** What must be true of the place. */
  holds: Condition | undefined;
  next: State[];
  /** The last step that reached it. */
  step: number;
}

/** Undefined if the pattern needs backtracking, as references and atomic groups do, or has very long repeats. */
export function automatonOf(tree: Node): ((text: string) => boolean) | undefined {
  if (!(sizeOf(tree) <= MAX_STATES)) return undefined;
  const automaton = new Automaton(tree, false, new Map());
  const anywhere = !isAnchored(tree);
  return (text) => automaton.matches(text, 0, anywhere);
}

function sizeOf(node: Node): number {
  if (['reference', 'conditional', 'atomic'].includes(node.kind)) return Number.POSITIVE_INFINITY;
  const inner = childrenOf(node).reduce((sum, child) => sum + sizeOf(child), 1);
  return node.kind === 'repeat' ? inner * (Number.isFinite(node.max) ? node.max : node.min + 1) : inner;
}

class Automaton {
  private readonly end = stateOf([]);
  private readonly start: State;
  private readonly sets = new Map<string, State['takes']>();
  private step = 0;

  constructor(
    tree: Node,
    private readonly isBackward: boolean,
    /** The copies that a counted repeat makes of a node share its answers. */
    private readonly conditions: Map<Node, Condition>,
  ) {
    this.start = this.build(tree, this.end);
  }

  /** Whether a match starts at `from`, or with `anywhere`, after it. */
  matches(text: string, from: number, anywhere: boolean): boolean {
    const pending = [this.start];
    for (let at = from; pending.length > 0; ) {
      const step = ++this.step;
      const code = this.isBackward ? codePointBefore(text, at) : text.codePointAt(at);
      const reached: State[] = [];
      for (let state = pending.pop(); state; state = pending.pop()) {
        if (state === this.end) return true;
        if (state.step === step) continue;
        state.step = step;
        if (state.takes ? code !== undefined && state.takes(code) : (state.holds?.(text, at) ?? true))
          for (const next of state.next) (state.takes ? reached : pending).push(next);
      }
      if (code === undefined) break;
      for (const state of reached) pending.push(state);
      if (anywhere) pending.push(this.start);
      at += (this.isBackward ? -1 : 1) * (code > 0xffff ? 2 : 1);
    }
    return false;
  }

  /** The state from which `node` is matched, and then `next`. */
  private build(node: Node, next: State): State {
    switch (node.kind) {
      case 'set': {
        const source = setSource(node.set);
        return stateOf(
          [next],
          remember(this.sets, source, () => characterTest(source)),
        );
      }
      case 'assertion':
      case 'look':
        return stateOf(
          [next],
          undefined,
          remember(this.conditions, node, () => this.conditionOf(node)),
        );
      case 'choice':
        return stateOf(node.items.map((item) => this.build(item, next)));
      case 'repeat':
        return this.repeat(node, next);
      default: {
        const items = this.isBackward ? childrenOf(node) : childrenOf(node).toReversed();
        return items.reduce((after, item) => this.build(item, after), next);
      }
    }
  }

  private repeat({ min, max, body }: Node & { kind: 'repeat' }, next: State): State {
    let first = stateOf([next]);
    if (!Number.isFinite(max)) first.next.push(this.build(body, first));
    else for (let turn = min; turn < max; turn++) first = stateOf([next, this.build(body, first)]);
    for (let turn = 0; turn < min; turn++) first = this.build(body, first);
    return first;
  }

  private conditionOf(node: Node & { kind: 'assertion' | 'look' }): Condition {
    if (node.kind === 'assertion') return assertionTest(node.source);
    const inner = new Automaton(node.body, node.behind, this.conditions);
    // Without these answers, each lookaround within another would multiply the time by the text's length.
    let known = { text: '', answers: new Map<number, boolean>() };
    return (text, at) => {
      if (known.text !== text) known = { text, answers: new Map() };
      return remember(known.answers, at, () => inner.matches(text, at, false)) !== node.negated;
    };
  }
}

function stateOf(next: State[], takes?: State['takes'], holds?: Condition): State {
  return { takes, holds, next, step: 0 };
}

function characterTest(source: string): (code: number) => boolean {
  const regexFor = regexChooser({ source, flags: 'u' });
  const answers: boolean[] = [];
  const ask = (char: string): boolean => regexFor(char).test(char);
  return (code) => {
    answers[code] ??= ask(String.fromCodePoint(code));
    return answers[code];
  };
}

function assertionTest(source: string): Condition {
  const regexFor = regexChooser({ source, flags: 'uy' });
  return (text, at) => {
    const regex = regexFor(text);
    regex.lastIndex = at;
    return regex.test(text);
  };
}

function codePointBefore(text: string, at: number): number | undefined {
  const pair = text.codePointAt(at - 2) ?? 0;
  return pair > 0xffff ? pair : text.codePointAt(at - 1);
}
