// The keys of lefthook's config that bear on an import, and the reading of that file.
import { conform, type Schema } from '../../config/conform.ts';
import { isTable, type KeyPath, PlainScalar, valueAt } from '../../config/document.ts';
import { HOOK_TYPES, type HookType } from '../../config/names.ts';
import { describeProblem, readSource } from '../../config/source.ts';
import { PrekError } from '../../support/errors.ts';

type Words = string | string[];

/** An item of `jobs`, `commands` or `scripts`. */
export interface Job {
  name?: string;
  run?: string;
  script?: string;
  runner?: string;
  args?: string;
  group?: Group;
  priority?: number;
  root?: string;
  files?: string;
  glob?: Words;
  exclude?: Words;
  file_types?: Words;
  tags?: Words;
  env?: Record<string, string | number | boolean>;
  fail_text?: string;
  timeout?: string;
  stage_fixed?: boolean;
  interactive?: boolean;
  use_stdin?: boolean;
}

export interface Group {
  parallel?: boolean;
  piped?: boolean;
  jobs?: Job[];
  commands?: Record<string, Job>;
  scripts?: Record<string, Job>;
}

interface GitHook extends Group, Pick<Job, 'files' | 'exclude'> {
  exclude_tags?: Words;
  follow?: boolean;
}

interface Config extends Partial<Record<HookType, GitHook>> {
  glob_matcher?: 'gobwas' | 'doublestar';
  source_dir?: string;
  templates?: Record<string, string>;
}

export interface ConfigFile {
  config: Config;
  /** Those that `Config` does not describe. */
  otherKeys: KeyPath[];
  /** The value as it was parsed, with no type given to it. */
  rawAt(path: KeyPath): unknown;
}

const text: Schema = { type: 'string' };
const flag: Schema = { type: 'boolean' };
const words: Schema = { anyOf: [text, { type: 'array', items: text }] };
const table = (values: Schema): Schema => ({ type: 'object', additionalProperties: values });
/** They have many shapes, so conditions.ts takes them raw. */
const conditions = { skip: {}, only: {} };

const jobs: Schema = { type: 'array' };
const order = { parallel: flag, piped: flag, jobs };
const job: Schema = {
  type: 'object',
  properties: {
    ...{ name: text, run: text, script: text, runner: text, args: text, root: text, files: text },
    ...{ glob: words, exclude: words, file_types: words, tags: words, fail_text: text, timeout: text },
    ...{ stage_fixed: flag, interactive: flag, use_stdin: flag, ...conditions },
    priority: { type: 'integer', minimum: Number.MIN_SAFE_INTEGER },
    env: table({ anyOf: [text, flag, { type: 'number', minimum: -Number.MAX_VALUE }] }),
    group: { type: 'object', properties: order },
  },
};
jobs.items = job;

const gitHook: Schema = {
  type: 'object',
  properties: {
    ...{ commands: table(job), scripts: table(job), ...order, ...conditions },
    ...{ files: text, exclude: words, exclude_tags: words, follow: flag, fail_on_changes: {} },
  },
};

const CONFIG: Schema = {
  type: 'object',
  properties: {
    ...Object.fromEntries(HOOK_TYPES.map((type) => [type, gitHook])),
    glob_matcher: { type: 'string', enum: ['gobwas', 'doublestar'] },
    source_dir: text,
    templates: table(text),
    $schema: {},
  },
};

/** JSON is read as the YAML that it also is. */
export async function readConfig(file: string): Promise<ConfigFile> {
  const source = await readSource(file);
  // `lefthook install` starts people off with a file of nothing but comments.
  const raw = source.document.value ?? {};
  const { value, errors, unknownKeys } = conform(CONFIG, raw);
  if (errors[0]) {
    const { message, ...details } = await describeProblem(source, errors[0]);
    throw new PrekError(message, details);
  }
  const [repeated] = source.document.repeatedKeys;
  if (repeated) {
    const location = source.locationAt(repeated.offset);
    throw new PrekError(`the key \`${repeated.key}\` is given twice`, { location, hint: 'Remove or rename one.' });
  }
  return {
    config: value as Config,
    otherKeys: unknownKeys.map(({ path }) => path),
    rawAt: (path) => valueAt(raw, path),
  };
}

export function listOf(value: Words | undefined): string[] {
  return [value ?? []].flat().filter(Boolean);
}

export function booleanOf(raw: unknown): boolean | undefined {
  if (raw instanceof PlainScalar && /^(true|false)$/i.test(raw.text)) return raw.text.toLowerCase() === 'true';
  return typeof raw === 'boolean' ? raw : undefined;
}

/** A key and its value on one line. */
export function quoteSetting(path: KeyPath, raw: unknown): string {
  const key = path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');
  return `${key}: ${inline(raw)}`;
}

function inline(raw: unknown): string {
  if (Array.isArray(raw)) return `[${raw.map(inline).join(', ')}]`;
  if (!isTable(raw)) return raw instanceof PlainScalar ? raw.text : String(raw).trim();
  const pairs = Object.entries(raw).map(([key, value]) => `${key}: ${inline(value)}`);
  return `{ ${pairs.join(', ')} }`;
}
