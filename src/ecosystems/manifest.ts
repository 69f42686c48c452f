// Parses manifests, and takes values out of them whatever shape they turn out to have.
import { parseJson } from '../builtins/formats/json.ts';
import { decodeConfig } from '../config/decode.ts';
import { isTable, MAX_DEPTH, MAX_MANIFEST_BYTES, textOf } from '../config/document.ts';
import { type Diagnostic, locate, PrekError, TextError } from '../support/errors.ts';
import type { Manifests } from './package.ts';

export interface Manifest {
  path: string;
  /** Its folder. */
  prefix: string;
  /** Even of a faulty one, as far as it can be made out. */
  text: string;
  /** Empty if there is a fault. */
  data: Record<string, unknown>;
  fault?: Diagnostic;
}

/** Throws a `TextError`. */
type Parse = (text: string) => unknown;

export async function jsonParser(): Promise<Parse> {
  return (text) => {
    try {
      return JSON.parse(text);
    } catch (error) {
      // Node does not always say where the fault is.
      parseJson(text, { repeatedKeys: true });
      throw new TextError((error as Error).message, 0);
    }
  };
}

export async function json5Parser(): Promise<Parse> {
  return (await import('../builtins/formats/json5.ts')).parseJson5;
}

export async function yamlParser(): Promise<Parse> {
  const { parseYamlDocument } = await import('../config/yaml-document.ts');
  return (text) => parseYamlDocument(text).value ?? {};
}

export async function tomlParser(): Promise<Parse> {
  const { parseToml } = await import('../syntax/toml.ts');
  return (text) => parseToml(text, MAX_DEPTH);
}

/** The files of this name, by their folders. The parser is loaded only if there is one. */
export async function parseAll(
  { paths, read }: Manifests,
  name: string,
  loadParser: () => Promise<Parse>,
): Promise<Map<string, Manifest>> {
  const named = paths.filter((path) => path === name || path.endsWith(`/${name}`));
  if (named.length === 0) return new Map();
  const parse = await loadParser();
  const manifests = named.map((path) => parseOne(path, path.slice(0, -name.length), read(path), parse));
  return new Map(manifests.map((manifest) => [manifest.prefix, manifest]));
}

export function parseOne(path: string, prefix: string, bytes: Buffer | undefined, parse: Parse): Manifest {
  let text: string | undefined;
  try {
    if (!bytes) throw new PrekError('it is not a readable file');
    if (bytes.length > MAX_MANIFEST_BYTES)
      throw new PrekError(`it is larger than the limit of ${MAX_MANIFEST_BYTES / 2 ** 20} MiB`);
    text = decodeConfig(path, bytes);
    const data = parse(text);
    if (!isTable(data)) throw new TextError('expected keys and values', 0);
    return { path, prefix, text, data };
  } catch (error) {
    if (!(error instanceof TextError || error instanceof PrekError)) throw error;
    text ??= bytes?.toString('utf8', 0, MAX_MANIFEST_BYTES).replaceAll('\0', '') ?? '';
    const fault = {
      message: `cannot tell the dependencies in \`${path}\`: ${error.message}`,
      location: error instanceof TextError ? locate(path, text, error.offset) : error.location,
      hint: 'Until it is mended, its folder counts as affected. If it is broken on purpose, add the folder to `.prekignore`.',
    };
    return { path, prefix, text, data: {}, fault };
  }
}

/** What stands at these keys, where `*` is every key of a table. A list gives its items. */
export function valuesAt(value: unknown, ...keys: string[]): unknown[] {
  let inner = value;
  for (let depth = 0; depth < keys.length; depth++) {
    const key = keys[depth] as string;
    if (!isTable(inner)) return [];
    if (key === '*') return Object.values(inner).flatMap((one) => valuesAt(one, ...keys.slice(depth + 1)));
    if (!Object.hasOwn(inner, key)) return [];
    inner = inner[key];
  }
  return Array.isArray(inner) ? inner : inner === undefined ? [] : [inner];
}

export function textsAt(value: unknown, ...keys: string[]): string[] {
  return valuesAt(value, ...keys).flatMap((one) => textOf(one) ?? []);
}

export function entriesAt(value: unknown, ...keys: string[]): [string, unknown][] {
  return valuesAt(value, ...keys).flatMap((table) => (isTable(table) ? Object.entries(table) : []));
}

/** The `name` under one of these headers, in TOML that does not parse. */
export function salvageTomlNames(text: string, headers: string[]): string[] {
  return text
    .split(/^[ \t]*\[/m)
    .filter((section) => headers.includes(/^[ \t]*([\w.]+)/.exec(section)?.[1] ?? ''))
    .flatMap((section) => [...section.matchAll(/^[ \t]*name[ \t]*=[ \t]*["']([^"'\r\n]+)["']/gm)])
    .map(([, name]) => name as string);
}
