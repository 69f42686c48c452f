import {
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from 'js-yaml';
import { TextError } from '../../support/errors.ts';
import { takesShortcut } from '../../support/shortcuts.ts';
import { type Departures, findDepartures } from '../../syntax/yaml/leniency.ts';
import { eventOffset, type ParsedYaml, parseYaml } from '../../syntax/yaml/parse.ts';
import { MAX_NESTING } from '../kit/syntax-check.ts';
import { isPlainYaml } from './plain-yaml.ts';
import { implicitType, SCALAR_TYPES, scalarIdentity } from './yaml-scalars.ts';

export interface YamlAllowances {
  manyDocuments: boolean;
  unknownTags: boolean;
  syntaxOnly: boolean;
}

/** How many values aliases may add to a file. */
const MAX_ALIASED_VALUES = 5_000_000;
const LOOKAROUND = 200;
const UNPRINTABLE = /[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/;
const FAR_KEY = 'a key must stand before its `:`, on the same line';
const STANDARD_PREFIX = 'tag:yaml.org,2002:';
const SEQUENCE_TYPES = ['seq', 'omap', 'pairs'];
const MAPPING_TYPES = ['map', 'set'];
const TAGGED_SCALAR_TYPES = [...SCALAR_TYPES, 'merge'];

/** Throws a `TextError` where ruamel.yaml's safe loader would fail. It builds no values. */
export function checkYamlText(text: string, allowed: YamlAllowances): void {
  if (takesShortcut('plain-yaml') && isPlainYaml(text, allowed.manyDocuments || allowed.syntaxOnly)) return;
  checkWithParser(text, allowed);
}

export function checkWithParser(text: string, allowed: YamlAllowances): void {
  const unprintable = text.search(UNPRINTABLE);
  if (unprintable >= 0) throw new TextError('control characters are not allowed', unprintable);
  const strayTab = /^[-? ]*\t/m.test(text) ? findDepartures(text).strayTab : undefined;
  if (strayTab !== undefined) throw new TextError('a tab cannot be used for indentation', strayTab);
  const parsed = parseYaml(text, MAX_NESTING);
  if (!allowed.syntaxOnly) new LoadCheck(parsed, allowed).documents();
}

/** What the mapping above needs to know about a node. */
interface Shape {
  type: string;
  /** Equal for equal keys. Undefined for a node that cannot be a key. */
  identity: string | undefined;
  /** A mapping, or a list of them. */
  mergeable: boolean;
  size: number;
}

const UNREMARKABLE: Shape = { type: 'str', identity: undefined, mergeable: false, size: 1 };

class LoadCheck {
  private readonly anchors = new Map<string, Shape>();
  private handles = new Map<string, string>();
  private position = 0;
  private aliasedValues = 0;
  private flowDepth = 0;
  private departures: Departures | undefined;

  constructor(
    private readonly parsed: ParsedYaml,
    private readonly allowed: YamlAllowances,
  ) {}

  documents(): void {
    const { events } = this.parsed;
    for (let event = events[0]; event?.type === EVENT_ID.DOCUMENT; event = events[this.position]) {
      if (this.position > 0 && !this.allowed.manyDocuments) {
        this.fail('expected a single document; `--allow-multiple-documents` permits more', this.position);
      }
      this.position++;
      this.anchors.clear();
      this.handles = new Map(
        event.directives.flatMap((item) => (item.kind === 'tag' ? [[item.handle, item.prefix]] : [])),
      );
      while (!this.atEnd()) this.value(false);
    }
  }

  private value(mayBeKey: boolean): Shape {
    const at = this.position;
    const shape = this.node(mayBeKey);
    if (shape.type === 'merge' || shape.type === 'value') this.fail('`=` and `<<` need quotes to be values', at);
    return shape;
  }

  private node(mayBeKey: boolean): Shape {
    const at = this.position++;
    const event = this.parsed.events[at] as Exclude<Event, { type: 1 | 6 }>;
    const anchor = event.anchorStart < 0 ? undefined : this.parsed.source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const target = this.anchors.get(anchor ?? '') ?? this.fail(`undefined alias \`${anchor}\``, at);
      this.aliasedValues += target.size;
      if (this.aliasedValues > MAX_ALIASED_VALUES)
        this.fail(`aliases expand to more than ${MAX_ALIASED_VALUES} values`, at);
      return target;
    }
    const needsIdentity = mayBeKey || anchor !== undefined;
    // A collection may contain itself.
    if (anchor !== undefined) this.anchors.set(anchor, { ...UNREMARKABLE, mergeable: event.type === EVENT_ID.MAPPING });
    let shape: Shape;
    if (event.type === EVENT_ID.SCALAR) shape = this.scalar(event, at, needsIdentity);
    else {
      const flow = Number(event.style === COLLECTION_STYLE.FLOW);
      this.flowDepth += flow;
      shape = event.type === EVENT_ID.SEQUENCE ? this.sequence(event, at, needsIdentity) : this.mapping(event, at);
      this.flowDepth -= flow;
    }
    if (anchor !== undefined) this.anchors.set(anchor, shape);
    return shape;
  }

  private scalar(event: ScalarEvent, at: number, needsIdentity: boolean): Shape {
    const isPlain = event.style === SCALAR_STYLE.PLAIN;
    const first = isPlain ? this.parsed.source.charAt(event.valueStart) : '"';
    if (first === ':' && this.flowDepth > 0) this.fail('in brackets, text that starts with `:` needs quotes', at);
    const tagged = this.taggedType(event, at, TAGGED_SCALAR_TYPES);
    const mayFail = tagged !== undefined || ('-+.=<0123456789'.includes(first) && !this.isSmallNumber(event));
    if (!needsIdentity && !mayFail) return UNREMARKABLE;
    const text = getScalarValue(this.parsed.source, event);
    const type = tagged ?? (isPlain ? implicitType(text) : 'str');
    const identity = scalarIdentity(type, text) ?? this.fail(`\`${text.slice(0, 40)}\` is not a valid ${type}`, at);
    return {
      type,
      identity: SCALAR_TYPES.includes(type) || type === 'value' ? identity : type + identity,
      mergeable: false,
      size: 1,
    };
  }

  /** The commonest scalar that starts like one that could be refused. */
  private isSmallNumber({ valueStart, valueEnd }: ScalarEvent): boolean {
    return valueEnd - valueStart < 10 && /^[1-9]/.test(this.parsed.source.charAt(valueStart));
  }

  private sequence(event: SequenceEvent, at: number, needsIdentity: boolean): Shape {
    const type = this.taggedType(event, at, SEQUENCE_TYPES) ?? 'seq';
    let identities: string[] | undefined = needsIdentity ? [] : undefined;
    let mergeable = true;
    let size = 1;
    while (!this.atEnd()) {
      const item = this.value(identities !== undefined);
      if (item.type === 'seq' || item.identity === undefined) identities = undefined;
      else identities?.push(item.identity);
      mergeable &&= item.mergeable && item.type !== 'seq';
      size += item.size;
    }
    if ((type === 'omap' || type === 'pairs') && !mergeable)
      this.fail(`each item of a \`!!${type}\` must be a mapping`, at);
    return { type: 'seq', identity: identities && JSON.stringify(identities), mergeable, size };
  }

  private mapping(event: MappingEvent, at: number): Shape {
    this.taggedType(event, at, MAPPING_TYPES);
    const seen = new Set<string>();
    let repeatedAt: number | undefined;
    let merges = false;
    let size = 1;
    while (!this.atEnd()) {
      const keyAt = this.position;
      if (this.flowDepth > 0 && this.isFarFromColon(keyAt)) this.fail(FAR_KEY, keyAt);
      const key = this.node(true);
      const value = this.value(false);
      size += key.size + value.size;
      if (key.identity === undefined)
        this.fail('a mapping cannot be a key; quote a value that starts with `{{`', keyAt);
      if (key.type === 'merge') {
        if (merges) this.fail('duplicate key `<<`', keyAt);
        if (!value.mergeable) this.fail('`<<` takes a mapping or a list of mappings', keyAt);
        merges = value.size > 1;
      } else if (seen.size === seen.add(key.identity).size) repeatedAt ??= keyAt;
    }
    // ruamel.yaml does not look for duplicates in a mapping that merges another.
    if (repeatedAt !== undefined && !merges) {
      const key = this.parsed.events[repeatedAt];
      const name = key?.type === EVENT_ID.SCALAR ? ` \`${getScalarValue(this.parsed.source, key).slice(0, 80)}\`` : '';
      this.fail(`duplicate key${name}`, repeatedAt);
    }
    return { type: 'map', identity: undefined, mergeable: true, size };
  }

  private isFarFromColon(keyAt: number): boolean {
    const { events, source } = this.parsed;
    const key = events[keyAt];
    if (key?.type !== EVENT_ID.SCALAR) return false;
    if (key.valueStart < 0) {
      // An empty key has no place in the text, so only a scan can tell `{? : a}` from `{: a}`.
      this.departures ??= findDepartures(source);
      const { keylessColon } = this.departures;
      if (keylessColon === undefined) return false;
      throw new TextError(FAR_KEY, this.parsed.originalOffset(keylessColon));
    }
    const upToColon = /^["']?\s*:/.exec(source.slice(key.valueEnd, key.valueEnd + LOOKAROUND))?.[0];
    if (!upToColon || !/[\r\n]/.test(source.slice(key.valueStart, key.valueEnd) + upToColon)) return false;
    const isExplicit = /\?\s+["']?$/.test(source.slice(Math.max(0, key.valueStart - LOOKAROUND), key.valueStart));
    return !isExplicit;
  }

  /** The standard type that the node's tag names, or the tag itself where unknown ones are allowed. */
  private taggedType(event: { tagStart: number; tagEnd: number }, at: number, fitting: string[]): string | undefined {
    if (event.tagStart < 0) return undefined;
    const written = this.parsed.source.slice(event.tagStart, event.tagEnd);
    if (written === '!') return undefined;
    const expand = (handle: string): string => this.handles.get(handle) ?? (handle === '!!' ? STANDARD_PREFIX : handle);
    const tag = written.startsWith('!<') ? written.slice(2, -1) : written.replace(/^!(?:[\w-]*!)?/, expand);
    const type = tag.startsWith(STANDARD_PREFIX) ? tag.slice(STANDARD_PREFIX.length) : '';
    if (fitting.includes(type)) return type;
    if ([...SCALAR_TYPES, ...SEQUENCE_TYPES, ...MAPPING_TYPES].includes(type))
      this.fail(`\`${written}\` does not fit this value`, at);
    return this.allowed.unknownTags ? written : this.fail(`unknown tag \`${written}\`; \`--unsafe\` permits it`, at);
  }

  private atEnd(): boolean {
    const ended = this.parsed.events[this.position]?.type === EVENT_ID.POP;
    if (ended) this.position++;
    return ended;
  }

  private fail(message: string, at: number): never {
    const { events, source, originalOffset } = this.parsed;
    const nearest = events.slice(at).find((event) => eventOffset(event) >= 0);
    throw new TextError(message, originalOffset(nearest ? eventOffset(nearest) : source.trimEnd().length));
  }
}
