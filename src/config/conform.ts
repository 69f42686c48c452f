// One walk of a document against its schema. It gives YAML scalars the type that the schema asks for, which a
// general validator cannot, and for a union it reports on the one branch that the author meant.
import { quoteAll } from '../support/wording.ts';
import { CHECKS, type Complaint } from './checks.ts';
import { isTable, type KeyPath, PlainScalar, textOf } from './document.ts';

/** The part of JSON Schema that schema.ts uses. */
export interface Schema {
  type?: 'string' | 'boolean' | 'integer' | 'number' | 'array' | 'object';
  anyOf?: Schema[];
  not?: { required?: string[] };
  const?: string;
  enum?: string[];
  pattern?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  minItems?: 1;
  minProperties?: 1;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | false;
  propertyNames?: Schema;
  'x-check'?: string;
  'x-error'?: string;
  'x-same-as'?: string;
}

export interface Problem extends Complaint {
  path: KeyPath;
  part: 'key' | 'value';
}

export interface Conformed {
  value: unknown;
  errors: Problem[];
  unknownKeys: Problem[];
}

const TYPE_NAMES = {
  string: 'text',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  array: 'a list',
  object: 'a mapping',
};

export function conform(schema: Schema, document: unknown): Conformed {
  const errors: Problem[] = [];
  const unknownKeys: Problem[] = [];
  const refuse = (path: KeyPath, complaint: Complaint, part: Problem['part'] = 'value'): undefined =>
    void errors.push({ ...complaint, path, part });

  function visit(declared: Schema, raw: unknown, path: KeyPath): unknown {
    const branches = declared.anyOf ?? [declared];
    if (!declared.anyOf && !declared.type) {
      return declared.not ? refuse(path, { message: declared['x-error'] ?? '', hint: 'Remove it.' }, 'key') : undefined;
    }
    const schema = branches.find((branch) => fits(branch, raw));
    if (!schema) return refuse(path, wrongType(branches, raw, path));
    const value = convert(schema, raw);
    const miscased = isTable(value) ? miscasedConstant(branches, schema, value) : undefined;
    if (miscased) return refuse([...path, miscased.key], miscased);
    if ((schema.minItems ?? schema.minProperties) && Object.values(value as object).every((item) => item === null))
      return refuse(path, { message: `${nameOf(path)} cannot be empty`, hint: 'Fill it, or remove it.' });
    if (Array.isArray(value)) return value.map((item, index) => visit(schema.items ?? {}, item, [...path, index]));
    if (isTable(value)) return visitTable(schema, value, path);
    const complaint = typeof value === 'number' ? checkNumber(schema, value, path) : checkText(schema, String(value));
    if (complaint) return refuse(path, complaint);
    // YAML has dropped the plain spaces around it. With an odd one, a pattern would silently match nothing.
    if (raw instanceof PlainScalar && /^[^\S\n]|[^\S\n]$/.test(raw.text))
      unknownKeys.push({ message: `\`${raw.text}\` is not \`${raw.text.trim()}\``, path, part: 'value' });
    return value;
  }

  function visitTable(schema: Schema, table: Record<string, unknown>, path: KeyPath): unknown {
    const { properties = {}, required = [], additionalProperties, propertyNames } = schema;
    const entries: [string, unknown][] = [];
    for (const [key, raw] of Object.entries(table)) {
      const keyPath = [...path, key];
      const declared = Object.hasOwn(properties, key) ? properties[key] : undefined;
      const keyComplaint = propertyNames && checkText(propertyNames, key);
      const meant = declared?.['x-same-as'];
      if (meant) {
        // Any `x-` key is free for the user's own purposes, so one that does not fit is no error.
        const before = errors.length;
        const value = raw === null ? undefined : visit(properties[meant] ?? {}, raw, keyPath);
        const faults = errors.splice(before);
        unknownKeys.push(...faults.map((fault) => ({ ...fault, message: `ignored \`${key}\`: ${fault.message}` })));
        if (value !== undefined && faults.length === 0 && !Object.hasOwn(table, meant)) entries.push([meant, value]);
      } else if (declared) {
        if (raw !== null || required.includes(key)) entries.push([key, visit(declared, raw, keyPath)]);
      } else if (additionalProperties && !keyComplaint) {
        entries.push([key, visit(additionalProperties, raw, keyPath)]);
      } else if (!key.startsWith('x-')) {
        const near = { word: key, candidates: Object.keys(properties) };
        if (additionalProperties === undefined) {
          unknownKeys.push({ message: `ignored the unknown key \`${key}\``, near, path: keyPath, part: 'key' });
        } else {
          const hint = `The keys are ${quoteAll(near.candidates)}.`;
          refuse(keyPath, keyComplaint ?? { message: `unknown key \`${key}\``, hint, near }, 'key');
        }
      }
    }
    const missing = required.filter((key) => !Object.hasOwn(table, key));
    if (missing.length > 0) {
      refuse(path, { message: `${nameOf(path)} lacks ${quoteAll(missing)}`, hint: `It needs ${quoteAll(required)}.` });
    }
    return Object.fromEntries(entries);
  }

  return { value: visit(schema, document, []), errors, unknownKeys };
}

function fits(schema: Schema, raw: unknown): boolean {
  if (convert(schema, raw) === undefined) return false;
  if (schema.not?.required?.every((key) => Object.hasOwn(raw as object, key))) return false;
  // A constant property, such as `repo: local`, tells object branches apart.
  return Object.entries(schema.properties ?? {}).every(
    ([key, property]) =>
      property.const === undefined || convert(property, (raw as Record<string, unknown>)[key]) === property.const,
  );
}

/** `repo: LOCAL` passes for the address of a repository. With a `rev` beside it, it may be one. */
function miscasedConstant(
  branches: Schema[],
  chosen: Schema,
  table: Record<string, unknown>,
): (Complaint & { key: string }) | undefined {
  if (branches.length === 1 || Object.keys(chosen.properties ?? {}).every((key) => key in table)) return undefined;
  for (const [key, { const: meant }] of branches.flatMap(({ properties = {} }) => Object.entries(properties))) {
    const text = textOf(table[key]);
    if (meant === undefined || text === meant || text?.trim().toLowerCase() !== meant) continue;
    return {
      key,
      message: `\`${text}\` is not \`${meant}\`, so it is taken for a path`,
      hint: `Write \`${meant}\`, in lower case.`,
    };
  }
  return undefined;
}

/** The value as the schema's type, or undefined if it cannot be one. */
function convert({ type }: Schema, raw: unknown): unknown {
  const text = textOf(raw);
  switch (type) {
    case 'string':
      return text;
    case 'boolean':
      if (text === undefined) return typeof raw === 'boolean' ? raw : undefined;
      return /^(true|yes|y|on)$/i.test(text) || (/^(false|no|n|off)$/i.test(text) ? false : undefined);
    case 'integer': {
      const digits = raw instanceof PlainScalar && /^([-+]?\d[\d_]*|0x[\da-f]+|0o[0-7]+)$/i.test(raw.text);
      const number = digits ? Number(raw.text.replaceAll('_', '')) : raw;
      return Number.isSafeInteger(number) ? number : undefined;
    }
    case 'number': {
      const number =
        raw instanceof PlainScalar && /^[-+]?[\d.][\d._]*$/.test(raw.text) ? Number(raw.text.replaceAll('_', '')) : raw;
      return Number.isFinite(number) ? number : undefined;
    }
    case 'array':
      return raw === null ? [] : Array.isArray(raw) ? raw : undefined;
    default:
      return isTable(raw) ? raw : undefined;
  }
}

function checkText(schema: Schema, text: string): Complaint | undefined {
  if (schema.enum && !schema.enum.includes(text)) {
    const near = { word: text, candidates: schema.enum };
    return {
      message: `\`${text}\` is not allowed here`,
      hint: schema['x-error'] ?? `Use one of ${quoteAll(schema.enum)}.`,
      near,
    };
  }
  if (schema.pattern && !new RegExp(schema.pattern).test(text)) return { message: schema['x-error'] ?? '' };
  return CHECKS[schema['x-check'] ?? '']?.(text);
}

function checkNumber({ minimum = 0, maximum }: Schema, value: number, path: KeyPath): Complaint | undefined {
  if (value >= minimum && value <= (maximum ?? value)) return undefined;
  return { message: `${nameOf(path)} must be ${maximum ? `from ${minimum} to ${maximum}` : `${minimum} or more`}` };
}

function wrongType(branches: Schema[], raw: unknown, path: KeyPath): Complaint {
  const wanted = new Set(branches.map((branch) => TYPE_NAMES[branch.type ?? 'object']));
  const message = `${nameOf(path)} must be ${[...wanted].join(', or ')}${raw === null ? ', but is empty' : ''}`;
  const [hint, tomlHint = hint] = hintsForType(branches, path);
  return {
    message,
    hint,
    isMisshapen: true,
    inToml: { message: message.replace(TYPE_NAMES.object, 'a table'), hint: tomlHint },
  };
}

/** For YAML, and for TOML where that differs. */
function hintsForType(branches: Schema[], path: KeyPath): string[] {
  const ofType = (wanted: Schema['type']): Schema | undefined => branches.find(({ type }) => type === wanted);
  if (ofType('string')) return ['Put text in quotes.'];
  if (ofType('object')) return ['Write its entries as `key: value`.', 'Write a table as `{ key = "value" }`.'];
  const items = ofType('array')?.items;
  if (!items) return [];
  if ((items.anyOf?.[0] ?? items).type !== 'object')
    return ['Write a list as `[first, second]`.', 'Write a list as `["first", "second"]`.'];
  const header = path.filter((step) => typeof step === 'string').join('.');
  return ['Start each item with `- `.', `Start each item with \`[[${header}]]\`.`];
}

function nameOf(path: KeyPath): string {
  const steps = path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step));
  return path.length > 0 ? `\`${steps.join('')}\`` : 'the file';
}
