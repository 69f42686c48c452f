// Ties what a hook has reported to the files, while they still hold what it saw.
import { randomUUID } from 'node:crypto';
import { relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decodeBytes } from '../support/bytes.ts';
import { remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { bytesOrNothing, lstatOrNothing } from '../support/disk.ts';
import { pathWithin, toPosix, trueFolder } from '../support/paths.ts';
import type { Finding, Reported } from './finding.ts';
import { type Wording, wordingOf } from './wording.ts';

/** Where a hook runs. */
export interface Site {
  /** The top of the tree. */
  root: string;
  directory: string;
}

interface Text {
  lines: string[] | undefined;
  digest?: string;
}

const WIDE_CONTEXT = 6;
const MAX_HELD_BYTES = 64 * 2 ** 20;
/** Readers of SARIF keep lines and columns in 32 bits. */
const MAX_POSITION = 2 ** 31 - 1;

export class Locator {
  private readonly paths = new Map<string, string | undefined>();
  private readonly texts = new Map<string, Text>();
  private heldBytes = 0;
  private readonly spellings: string[];

  constructor(private readonly site: Site) {
    const { root } = site;
    this.spellings = [`${pathToFileURL(root.toWellFormed()).href}/`, root + sep, `${toPosix(root)}/`];
  }

  /** Whether the repository has such a file. `from` is the folder of the process that named it. */
  isFile(name: string, from: string): boolean {
    const path = this.pathOf(name, from);
    return path !== undefined && lstatOrNothing(resolve(this.site.root, path))?.isDirectory() === false;
  }

  /** For one that is not in the repository, only its text. */
  locate(reported: Reported, from: string, wording?: Wording): Finding | string {
    const { root, directory } = this.site;
    const { notes: _notes, edits: _edits, isFixable: _isFixable, severity = 'error', ...kept } = reported;
    const file = this.pathOf(reported.file, from);
    const line = positionOf(reported.line);
    const place = line && {
      column: positionOf(reported.column),
      endLine: positionOf(reported.endLine),
      endColumn: positionOf(reported.endColumn),
    };
    const whole = { ...kept, severity, line, column: undefined, endLine: undefined, endColumn: undefined, ...place };
    const lines = file === undefined || reported.text !== undefined ? undefined : this.textOf(file).lines;
    const name =
      file && reported.text === undefined
        ? toPosix(relative(directory, resolve(root, file)))
        : (reported.name ?? reported.file);
    const text = reported.text ?? wordingOf({ ...reported, ...whole, file: name }, lines ?? [], wording);
    if (file === undefined) return text;
    const message = this.withoutRoot(reported.message);
    return { ...whole, file, name, text, message, ...this.sourceOf(file, line, reported.coversFile) };
  }

  /** A copy of the base lies elsewhere, and what is said there must read the same. */
  withoutRoot(text: string): string {
    return this.spellings.reduce((said, top) => said.replaceAll(top, ''), text);
  }

  private pathOf(name: string, from: string): string | undefined {
    const { root } = this.site;
    if (name === '' || name.includes('\0')) return undefined;
    const path = resolve(from, name);
    return remember(
      this.paths,
      path,
      () => (pathWithin(root, path) ?? pathWithin(root, trueFolder(path))) || undefined,
    );
  }

  private textOf(file: string): Text {
    return remember(this.texts, file, () => {
      const bytes = bytesOrNothing(resolve(this.site.root, file), MAX_HELD_BYTES);
      if (this.heldBytes > MAX_HELD_BYTES) {
        this.texts.clear();
        this.heldBytes = 0;
      }
      this.heldBytes += bytes?.length ?? 0;
      return { lines: bytes && decodeBytes(bytes).split(/\r?\n/) };
    });
  }

  private sourceOf(file: string, line: number | undefined, coversFile = false): Pick<Finding, 'source' | 'context'> {
    if (!line && !coversFile) return { source: '', context: [] };
    const text = this.textOf(file);
    // What cannot be read is like nothing else.
    if (!text.lines) return { source: randomUUID(), context: [] };
    if (line && !coversFile) return digestsAt(text.lines, line);
    text.digest ??= digest(text.lines);
    return { source: text.digest, context: [] };
  }
}

/** Indenting a line leaves it the same. */
export function digestsAt(lines: string[], line: number): Pick<Finding, 'source' | 'context'> {
  const within = (reach: number): string =>
    digest(lines.slice(Math.max(0, line - 1 - reach), line + reach).map((text) => text.trim()));
  return { source: within(0), context: [within(WIDE_CONTEXT), within(1)] };
}

function positionOf(value: number | undefined): number | undefined {
  return Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_POSITION ? value : undefined;
}
