// An editor that saves during a run writes the user's whole file over its staged version, and looks like a fixer.

export interface Versions {
  staged: string;
  /** The user's, with its unstaged changes. */
  shelved: string;
  now: string;
}

/** Whether any of the unstaged changes are back, even if fixers have been over them since. */
export function bringsBackUnstaged(versions: Versions): boolean {
  const { staged, shelved, now } = versions;
  const [lines, words] = [new Tally(versions, linesOf), new Tally(versions, wordsOf)];
  const changed = [...new Set([...linesOf(staged), ...linesOf(shelved)])].filter((line) => lines.byUser(line) !== 0);
  if (changed.length === 0) {
    // Where the user only moved lines, the order of the words tells.
    const isMoved = (text: string): boolean => wordsOf(text).join() !== wordsOf(staged).join();
    return shelved !== staged && (now === shelved || (isMoved(shelved) && isMoved(now)));
  }
  const isBack = (line: string): boolean => {
    const telling = wordsOf(line).filter((word) => words.byUser(word) * lines.byUser(line) > 0);
    if (telling.length > 0) return telling.filter((word) => words.isBack(word)).length * 2 >= telling.length;
    return lines.byUser(line) > 0 && wordsOf(line).length > 0 && lines.isBack(line);
  };
  // A formatter too may add a blank line or a lone bracket, so those count only if there is nothing else.
  return changed.some(isBack) || changed.every((line) => wordsOf(line).length === 0 && lines.isBack(line));
}

/** How often each line or word occurs in the three versions. */
class Tally {
  private readonly counts: Record<keyof Versions, Map<string, number>>;

  constructor({ staged, shelved, now }: Versions, split: (text: string) => string[]) {
    const count = (text: string): Map<string, number> => {
      const counts = new Map<string, number>();
      for (const item of split(text)) counts.set(item, (counts.get(item) ?? 0) + 1);
      return counts;
    };
    this.counts = { staged: count(staged), shelved: count(shelved), now: count(now) };
  }

  /** How many the user's unstaged changes add; negative if they remove some. */
  byUser(item: string): number {
    return this.gainIn('shelved', item);
  }

  isBack(item: string): boolean {
    return this.gainIn('now', item) * this.byUser(item) > 0;
  }

  private gainIn(version: keyof Versions, item: string): number {
    return (this.counts[version].get(item) ?? 0) - (this.counts.staged.get(item) ?? 0);
  }
}

function linesOf(text: string): string[] {
  return text.split(/\r?\n/);
}

/** What is left whatever a formatter does to spaces, quotes and brackets. */
function wordsOf(text: string): string[] {
  return text.match(/[\w\x80-\uffff]+/g) ?? [];
}
