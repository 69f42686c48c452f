import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { fsPath } from '../support/bytes.ts';
import { type Diagnostic, type Location, locate, PrekError, reasonOf, TextError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { didYouMean } from '../support/suggest.ts';
import type { Problem } from './conform.ts';
import { decodeConfig } from './decode.ts';
import { type Document, type KeyPath, MAX_FILE_BYTES } from './document.ts';

/** A config or manifest, parsed but not yet validated. */
export interface Source {
  bytes: Buffer;
  text: string;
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
}

export async function readSource(file: string): Promise<Source> {
  const name = displayPath(file);
  const bytes = readWithinLimit(file, name);
  const text = decodeConfig(name, bytes);
  const locationAt = (offset: number): Location => locate(name, text, offset);
  const isToml = /\.toml$/i.test(file);
  const parse = isToml
    ? (await import('./toml-document.ts')).parseTomlDocument
    : (await import('./yaml-document.ts')).parseYamlDocument;
  try {
    return { bytes, text, document: parse(text), parse, locationAt };
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const hint = /^<{7} /m.test(text) ? 'Resolve the merge conflict in this file.' : error.hint;
    throw new PrekError(`invalid ${isToml ? 'TOML' : 'YAML'}: ${error.message}`, {
      location: locationAt(error.offset),
      hint,
    });
  }
}

export async function describeProblem(source: Source, problem: Problem): Promise<Diagnostic> {
  const suggestion = problem.near && (await didYouMean(problem.near.word, problem.near.candidates));
  const location = source.locationAt(await source.document.offsetOf(problem.path, problem.part));
  return { message: problem.message, location, hint: suggestion ?? problem.hint };
}

/** An error that points at a key of something loaded earlier. Reading the file again keeps hooks plain data. */
export async function errorAt(
  origin: Origin,
  key: string | number,
  message: string,
  hint?: string,
): Promise<PrekError> {
  const { file, path } = origin.inherited?.[key] ?? origin;
  const source = await readSource(file);
  const location = source.locationAt(await source.document.offsetOf([...path, key], 'value'));
  return new PrekError(message, { location, hint });
}

function readWithinLimit(file: string, name: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    const fd = openSync(fsPath(file), 'r');
    try {
      if (fstatSync(fd).size <= MAX_FILE_BYTES) bytes = readFileSync(fd);
    } finally {
      closeSync(fd);
    }
  } catch (error) {
    throw new PrekError(`cannot read \`${name}\`: ${reasonOf(error)}`);
  }
  if (bytes) return bytes;
  throw new PrekError(`\`${name}\` is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, {
    hint: 'Split it into nested projects.',
  });
}
