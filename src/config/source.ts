import { type Diagnostic, type Location, locate, PrekError, TextError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import type { Problem } from './conform.ts';
import { decodeConfig } from './decode.ts';
import { type Document, type KeyPath, partOf, type Syntax, valueAt } from './document.ts';
import { type EmbeddedTable, possibleTablesOf } from './embedded.ts';
import { readConfigFile } from './file.ts';

/** A config or manifest, parsed but not yet validated. */
export interface Source {
  bytes: Buffer;
  text: string;
  syntax: Syntax;
  document: Document;
  /** Parses another text of the same format. */
  parse(text: string): Document;
  locationAt(offset: number): Location;
}

/** Where a value was written. */
export interface Origin {
  file: string;
  path: KeyPath;
  /** Where the keys are that it has from a base. */
  inherited?: Record<string, Origin>;
  /** Set if the file is a base from another repository. */
  clone?: BaseClone;
  /** The file is `prek.local.toml`, or a base that only it extends. */
  isPersonal?: boolean;
}

export interface BaseClone {
  label: string;
  folder: string;
  commit: string;
}

/** `content` stands in for a file that is not in its place. */
export async function readSource(file: string, content?: Buffer): Promise<Source> {
  const name = displayPath(file);
  const bytes = content ?? readConfigFile(file, { hintIfLarge: 'Split it into nested projects.' });
  const text = decodeConfig(name, bytes);
  const locationAt = (offset: number): Location => locate(name, text, offset);
  const syntax = /\.toml$/i.test(file) ? 'TOML' : 'YAML';
  const parse =
    syntax === 'TOML'
      ? (await import('./toml-document.ts')).parseTomlDocument
      : (await import('./yaml-document.ts')).parseYamlDocument;
  try {
    return { bytes, text, syntax, document: parse(text), parse, locationAt };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const diagnostic = (await import('./explain.ts')).explainSyntaxError({ text, syntax, parse, locationAt }, error);
    throw new PrekError(diagnostic.message, diagnostic);
  }
}

/** The same, but of a package's manifest only the table in force. Key paths then count from there. */
export async function readConfigSource(file: string): Promise<Source> {
  const source = await readSource(file);
  const tables = possibleTablesOf(file);
  if (tables.length === 0) return source;
  const table = tables.find(({ path }) => valueAt(source.document.value, path) !== undefined);
  if (!table) {
    throw new PrekError(`\`${displayPath(file)}\` has no ${tables.map(headerOf).join(' or ')}`, {
      hint: 'Add such a table, or use a prek.toml.',
    });
  }
  return {
    ...source,
    document: partOf(source.document, table.path),
    parse: (text) => partOf(source.parse(text), table.path),
  };
}

function headerOf({ path }: EmbeddedTable): string {
  return `\`[${path.join('.')}]\``;
}

export async function describeProblem(source: Source, problem: Problem): Promise<Diagnostic> {
  const offset = await source.document.offsetOf(problem.path, problem.part);
  return (await import('./explain.ts')).explainProblem(source, problem, offset);
}

/** An error that points at a key of something loaded earlier. Reading the file again keeps hooks plain data. */
export async function errorAt(
  origin: Origin,
  key: string | number,
  message: string,
  hint?: string,
): Promise<PrekError> {
  const { file, path } = origin.inherited?.[key] ?? origin;
  const source = await readConfigSource(file);
  const location = source.locationAt(await source.document.offsetOf([...path, key], 'value'));
  return new PrekError(message, { location, hint });
}
