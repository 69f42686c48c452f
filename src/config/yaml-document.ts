import { EVENT_ID, type Event, getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml';
import { TextError } from '../support/errors.ts';
import { eventOffset, type ParsedYaml, parseYaml } from '../syntax/yaml/parse.ts';
import {
  type Document,
  isTable,
  type KeyPath,
  MAX_DEPTH,
  MAX_VALUES,
  PlainScalar,
  type Span,
  valueAt,
} from './document.ts';

interface Offsets {
  key: number;
  value: number;
  /** For a scalar, or an alias of one. */
  scalar?: ScalarEvent | undefined;
}

const QUOTES: Record<number, string> = {
  [SCALAR_STYLE.PLAIN]: '',
  [SCALAR_STYLE.SINGLE_QUOTED]: "'",
  [SCALAR_STYLE.DOUBLE_QUOTED]: '"',
};

/** Throws a `TextError`. */
export function parseYamlDocument(text: string): Document {
  const parsed = parseYaml(text, MAX_DEPTH);
  const builder = new TreeBuilder(parsed);
  const { value, offset } = builder.root();

  const offsetOf = async (path: KeyPath, part: 'key' | 'value'): Promise<number> => {
    let node = value;
    let found: Offsets = { key: offset, value: offset };
    for (const step of path) {
      const offsets = builder.offsets.get(node)?.get(step);
      if (!offsets) break;
      found = offsets;
      node = (node as Record<string | number, unknown>)[step];
    }
    return parsed.originalOffset(found[part] < 0 ? Math.max(found.key, 0) : found[part]);
  };
  const spanOf = async (path: KeyPath): Promise<Span | undefined> => {
    const scalar = builder.offsets.get(valueAt(value, path.slice(0, -1)))?.get(path.at(-1) ?? '')?.scalar;
    if (!scalar) return undefined;
    const [start, end] = [parsed.originalOffset(scalar.valueStart), parsed.originalOffset(scalar.valueEnd)];
    const quote = QUOTES[scalar.style] ?? 'block';
    if (quote !== 'block') return { start: start - quote.length, end: end + quote.length, quote };
    const content = text.slice(start, end);
    return { start: end - content.trimStart().length, end: start + content.trimEnd().length, quote };
  };
  return { value, repeatedKeys: builder.repeatedKeys, offsetOf, spanOf };
}

class TreeBuilder {
  readonly offsets = new Map<unknown, Map<string | number, Offsets>>();
  readonly repeatedKeys: Document['repeatedKeys'] = [];
  private readonly anchors = new Map<string, { value: unknown; size: number; event: Event }>();
  private position = 1; // Past the start of the document.
  private size = 0;

  constructor(private readonly parsed: ParsedYaml) {}

  root(): { value: unknown; offset: number } {
    if (this.parsed.events.length === 0) return { value: null, offset: 0 };
    const offset = this.nextOffset();
    const value = this.node();
    const later = this.parsed.events.slice(this.position).find((event) => eventOffset(event) >= 0);
    if (later) this.fail('the file holds more than one YAML document', later, 'Remove the `---` line above it.');
    return { value, offset };
  }

  private node(): unknown {
    const event = this.parsed.events[this.position++];
    if (!event || !('anchorStart' in event)) return null;
    const anchor = event.anchorStart < 0 ? undefined : this.parsed.source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const target =
        this.anchors.get(anchor ?? '') ??
        this.fail(`no anchor \`&${anchor}\` is complete before this alias`, event, 'Quote text that starts with `*`.');
      this.count(target.size, event);
      return target.value;
    }

    const sizeBefore = this.size;
    this.count(1, event);
    let value: unknown;
    if (event.type === EVENT_ID.SCALAR) {
      const text = getScalarValue(this.parsed.source, event);
      const isText = event.tagStart >= 0 && this.parsed.source.slice(event.tagStart, event.tagEnd) === '!!str';
      value = event.style === SCALAR_STYLE.PLAIN && !isText ? plainValue(text) : text;
    } else {
      value = event.type === EVENT_ID.SEQUENCE ? this.sequence() : this.mapping();
    }
    if (anchor !== undefined) this.anchors.set(anchor, { value, size: this.size - sizeBefore, event });
    return value;
  }

  private sequence(): unknown[] {
    const items: unknown[] = [];
    const offsets = new Map<number, Offsets>();
    const start = this.nextOffset(-1);
    while (!this.atEnd()) {
      offsets.set(items.length, { key: start, value: this.nextOffset(), scalar: this.nextScalar() });
      items.push(this.node());
    }
    this.offsets.set(items, offsets);
    return items;
  }

  private mapping(): Record<string, unknown> {
    const table: Record<string, unknown> = Object.create(null);
    const offsets = new Map<string | number, Offsets>();
    const bases: Record<string, unknown>[] = [];
    while (!this.atEnd()) {
      const keyOffset = this.nextOffset();
      const keyNode = this.node();
      const key = keyNode instanceof PlainScalar ? keyNode.text : (keyNode ?? 'null');
      if (typeof key !== 'string') this.fail('a key must be text', keyOffset, 'Quote a value that starts with `{`.');
      const [valueOffset, scalar] = [this.nextOffset(), this.nextScalar()];
      const value = this.node();
      if (key === '<<' && keyNode instanceof PlainScalar) {
        const merged = [value].flat();
        if (!merged.every(isTable)) this.fail('`<<` takes a mapping or a list of mappings', keyOffset);
        bases.unshift(...merged);
        continue;
      }
      if (offsets.has(key)) this.repeatedKeys.push({ key, offset: this.parsed.originalOffset(keyOffset) });
      table[key] = value;
      offsets.set(key, { key: keyOffset, value: valueOffset, scalar });
    }
    for (const base of bases) {
      for (const [key, inherited] of this.offsets.get(base) ?? []) {
        if (offsets.has(key)) continue;
        table[key] = base[key];
        offsets.set(key, inherited);
      }
    }
    this.offsets.set(table, offsets);
    return table;
  }

  private atEnd(): boolean {
    const ended = this.parsed.events[this.position]?.type === EVENT_ID.POP;
    if (ended) this.position++;
    return ended;
  }

  private nextOffset(shift = 0): number {
    return eventOffset(this.parsed.events[this.position + shift]);
  }

  private nextScalar(): ScalarEvent | undefined {
    const next = this.parsed.events[this.position];
    const event =
      next?.type === EVENT_ID.ALIAS
        ? this.anchors.get(this.parsed.source.slice(next.anchorStart, next.anchorEnd))?.event
        : next;
    return event?.type === EVENT_ID.SCALAR ? event : undefined;
  }

  private count(values: number, event: Event): void {
    this.size += values;
    if (this.size > MAX_VALUES) {
      this.fail(
        `the file holds more than ${MAX_VALUES} values once its aliases are expanded`,
        event,
        'Use fewer aliases.',
      );
    }
  }

  private fail(message: string, at: Event | number, hint?: string): never {
    const offset = typeof at === 'number' ? at : eventOffset(at);
    throw new TextError(message, this.parsed.originalOffset(Math.max(offset, 0)), hint);
  }
}

function plainValue(text: string): PlainScalar | null {
  return /^(|~|null|Null|NULL)$/.test(text) ? null : new PlainScalar(text);
}
