import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { writeWhole } from '../../support/disk.ts';
import { PrekError, reasonOf, TextError } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { encodeLike } from '../decode.ts';
import { type Document, type KeyPath, type Span, textOf, valueAt } from '../document.ts';
import { readConfigSource, readSource, type Source } from '../source.ts';

interface Splice {
  start: number;
  end: number;
  text: string;
}

const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|'[^']*'|[ \t]+#.*|^#.*/g;
const READS_AS_OTHER =
  /^(?:[-+]?[\d_]*(?:\.[\d_]*)?(?:e[-+]?\d+)?|0[box][\da-f_]+|\d{4}-\d\d?-\d\d?|true|false|yes|no|on|off|y|n|null|\.inf|\.nan)$/i;

/** Changes single values of a config, by the parser's positions. Every other byte stays. */
export class ConfigEditor {
  private splices: Splice[] = [];

  private constructor(
    private readonly file: string,
    readonly source: Source,
  ) {}

  static async open(file: string, read = readConfigSource): Promise<ConfigEditor> {
    return new ConfigEditor(file, await read(file));
  }

  get isChanged(): boolean {
    return this.splices.some(({ start, end, text }) => this.source.text.slice(start, end) !== text);
  }

  /** Keeps the quoting, unless the new text needs some. Through an alias, it is the anchored value that changes. */
  async setText(path: KeyPath, value: string): Promise<void> {
    const { start, end, quote } = await this.spanOf(path);
    const old = textOf(valueAt(this.source.document.value, path));
    if (old !== value) this.splice({ start, end, text: quote === 'block' ? value : quoted(value, quote) });
  }

  /** Replaces `old`, which stands at `offset` in the value. The rest keeps its spelling, with any escapes and folds. */
  async replacePart(path: KeyPath, offset: number, old: string, text: string): Promise<void> {
    const value = textOf(valueAt(this.source.document.value, path)) ?? '';
    const [before, after] = [value.slice(0, offset), value.slice(offset + old.length)];
    if (before + old + after !== value)
      throw new PrekError(`\`${displayPath(this.file)}\` changed meanwhile, and is left as it is`);
    const { start, end } = await this.spanOf(path);
    const places = (whole: string): number[] =>
      Array.from({ length: whole.length }, (_, i) => i).filter((i) => whole.startsWith(old, i));
    const [read, written] = [places(value), places(this.source.text.slice(start, end))];
    const place = written.length === read.length ? written[read.indexOf(offset)] : undefined;
    if (place === undefined) await this.setText(path, before + text + after);
    else this.splice({ start: start + place, end: start + place + old.length, text });
  }

  async renameKey(path: KeyPath, name: string): Promise<void> {
    const old = String(path.at(-1));
    const start = this.source.text.indexOf(old, await this.source.document.offsetOf(path, 'key'));
    this.splice({ start, end: start + old.length, text: name });
  }

  insert(offset: number, text: string): void {
    this.splice({
      start: offset,
      end: offset,
      text: text.replaceAll('\n', /\r\n?|\n/.exec(this.source.text)?.[0] ?? '\n'),
    });
  }

  /** The comment that ends the value's line, with the space before it. Empty if there is none. */
  async commentAfter(path: KeyPath): Promise<Splice> {
    const { end } = await this.spanOf(path);
    const rest = /^[^\r\n]*/.exec(this.source.text.slice(end))?.[0] ?? '';
    const comment = [...rest.matchAll(STRING_OR_COMMENT)].find(([match]) => !/^["']/.test(match));
    const start = end + (comment?.index ?? rest.trimEnd().length);
    return { start, end: start + (comment?.[0].length ?? 0), text: comment?.[0] ?? '' };
  }

  async setCommentAfter(path: KeyPath, text: string): Promise<void> {
    const comment = await this.commentAfter(path);
    if (comment.text !== text && (await this.spanOf(path)).quote !== 'block') this.splice({ ...comment, text });
  }

  /** The new file is parsed and shown to `isRight` before it replaces the old one, in one step. */
  async save(isRight: (document: Document) => boolean, dryRun = false): Promise<void> {
    const { file, source } = this;
    const name = displayPath(file);
    const ordered = this.splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
    const overlaps = ordered.some(({ start }, i) => start < (ordered[i - 1]?.end ?? 0));
    const text = ordered.reduceRight(
      (whole, splice) => whole.slice(0, splice.start) + splice.text + whole.slice(splice.end),
      source.text,
    );
    if (overlaps || !this.parsesRight(text, isRight)) {
      throw new PrekError(`cannot change \`${name}\` without changing more than was meant`, {
        hint: 'An anchor is probably shared by values that must now differ. Edit the file by hand.',
      });
    }
    if (dryRun) return;
    if (!(await readSource(file)).bytes.equals(source.bytes))
      throw new PrekError(`\`${name}\` changed meanwhile, and is left as it is`);
    try {
      const target = realpathSync(file);
      accessSync(target, constants.W_OK);
      writeWhole(target, encodeLike(source.bytes, text), statSync(target).mode & 0o7777);
    } catch (error) {
      throw new PrekError(`cannot write \`${name}\`: ${reasonOf(error)}`);
    }
  }

  private parsesRight(text: string, isRight: (document: Document) => boolean): boolean {
    try {
      return isRight(this.source.parse(text));
    } catch (error) {
      if (error instanceof TextError) return false;
      throw error;
    }
  }

  private async spanOf(path: KeyPath): Promise<Span> {
    const span = await this.source.document.spanOf(path);
    if (span) return span;
    throw new PrekError(`cannot find \`${path.join('.')}\` in \`${displayPath(this.file)}\``, {
      hint: 'Edit the file by hand.',
    });
  }

  /** Values that share an anchor ask for the same change more than once. */
  splice(splice: Splice): void {
    const isRepeat = this.splices.some(
      ({ start, end, text }) => start === splice.start && end === splice.end && text === splice.text,
    );
    if (!isRepeat) this.splices.push(splice);
  }
}

/** JSON's strings are valid in both YAML and TOML. */
function quoted(value: string, quote: string): string {
  if (quote === '' && /^\w[\w.+/@-]*$/.test(value) && !READS_AS_OTHER.test(value)) return value;
  return quote !== '' && /^[^'"\\\0-\x1f]*$/.test(value) ? quote + value + quote : JSON.stringify(value);
}
