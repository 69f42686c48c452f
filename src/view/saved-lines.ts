// An editor that saves during a run writes the user's whole file over its staged version, and looks like a fixer.
// The files may be huge, so they are streamed, and only what differs between them is held.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rawBlobId } from '../git/content.ts';
import { fsPath } from '../support/bytes.ts';

export const MAX_DIFFERENCE_BYTES = 4 * 2 ** 20;

/** The names of three files. */
export interface Versions {
  staged: string;
  /** The user's, with its unstaged changes. */
  shelved: string;
  now: string;
}

/** How many more of each line or word a version has than the staged one. None is zero. */
type Gains = Map<string, number>;

/** Whether any of the unstaged changes are back, even if fixers have been over them since. Undefined if there are too many to tell. */
export async function bringsBackUnstaged(versions: Versions, signal?: AbortSignal): Promise<boolean | undefined> {
  const { staged, shelved, now } = versions;
  let lines: Gains = new Map();
  for await (const { gains, isWhole } of lineGains(staged, shelved, signal)) {
    if (!isWhole) return undefined;
    lines = gains;
  }
  if (lines.size === 0) {
    if (rawBlobId(shelved) === rawBlobId(staged)) return false;
    // Where the user only moved lines, the order of the words tells.
    const [before, mine, after] = await Promise.all([staged, shelved, now].map((file) => digestOfWords(file, signal)));
    return rawBlobId(now) === rawBlobId(shelved) || (mine !== before && after !== before);
  }
  const words: Gains = new Map();
  for (const [line, gain] of lines) for (const word of wordsOf(line)) add(words, word, gain);

  const [linesNow, wordsNow]: [Gains, Gains] = [new Map(), new Map()];
  for await (const { gains } of lineGains(staged, now, signal))
    for (const [line, gain] of gains) {
      if (lines.has(line)) add(linesNow, line, gain);
      for (const word of wordsOf(line)) if (words.has(word)) add(wordsNow, word, gain);
    }

  const isLineBack = (line: string): boolean => (linesNow.get(line) ?? 0) * (lines.get(line) ?? 0) > 0;
  const isWordBack = (word: string): boolean => (wordsNow.get(word) ?? 0) * (words.get(word) ?? 0) > 0;
  const isBack = ([line, gain]: [string, number]): boolean => {
    const telling = wordsOf(line).filter((word) => (words.get(word) ?? 0) * gain > 0);
    if (telling.length > 0) return telling.filter(isWordBack).length * 2 >= telling.length;
    return gain > 0 && wordsOf(line).length > 0 && isLineBack(line);
  };
  // A formatter too may add a blank line or a lone bracket, so those count only if there is nothing else.
  return [...lines].some(isBack) || [...lines.keys()].every((line) => wordsOf(line).length === 0 && isLineBack(line));
}

/** The two are read side by side, so that the lines which they share cancel out soon. A large difference comes in parts. */
async function* lineGains(from: string, to: string, signal: AbortSignal | undefined) {
  const sides = [linesIn(from, signal), linesIn(to, signal)];
  try {
    for (let isDone = false, isWhole = true; !isDone; isWhole = false) {
      const gains: Gains = new Map();
      for (let held = 0; !isDone && held <= MAX_DIFFERENCE_BYTES; ) {
        const batches = await Promise.all(sides.map((side) => side.next()));
        isDone = batches.every(({ done }) => done);
        for (const [i, { value = [] }] of batches.entries())
          for (const line of value) held += add(gains, line, i === 0 ? -1 : 1) * (line.length + 1);
      }
      yield { gains, isWhole: isWhole && isDone };
    }
  } finally {
    await Promise.all(sides.map((side) => side.return(undefined)));
  }
}

/** Returns by how many items the map has grown. */
function add(gains: Gains, item: string, gain: number): number {
  const [total, size] = [(gains.get(item) ?? 0) + gain, gains.size];
  if (total === 0) gains.delete(item);
  else gains.set(item, total);
  return gains.size - size;
}

async function digestOfWords(file: string, signal: AbortSignal | undefined): Promise<string> {
  const hash = createHash('sha256');
  for await (const batch of linesIn(file, signal)) for (const word of batch.flatMap(wordsOf)) hash.update(`${word} `);
  return hash.digest('hex');
}

/** A block's worth at a time. A line that is too long to hold comes in pieces. */
async function* linesIn(file: string, signal: AbortSignal | undefined): AsyncGenerator<string[], undefined> {
  let rest = '';
  for await (const block of createReadStream(fsPath(file), { encoding: 'latin1' })) {
    signal?.throwIfAborted();
    const lines = (rest + block).split(/\r?\n/);
    rest = (lines.at(-1) as string).length > MAX_DIFFERENCE_BYTES ? '' : (lines.pop() as string);
    yield lines;
  }
  yield [rest];
}

/** What is left whatever a formatter does to spaces, quotes and brackets. */
function wordsOf(text: string): string[] {
  return text.match(/[\w\x80-\xff]+/g) ?? [];
}
