// Fitting text, which holds no escape sequence, to the columns of a terminal.
import { eastAsianWidth } from 'get-east-asian-width';

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  // The presentation selector widens the symbol before it; other marks and joiners take no room.
  const letters = text.replace(/\p{Emoji}\ufe0f/gu, '  ').replace(/[\p{M}\p{Cf}]/gu, '');
  return [...letters].reduce((width, char) => width + eastAsianWidth(char.codePointAt(0) ?? 0), 0);
}

/** Cuts out the middle, since names that are alike often differ at their ends. */
export function shortened(text: string, room: number): string {
  if (widthOf(text) <= room) return text;
  const letters = text.match(/\P{M}\p{M}*/gu) ?? [];
  const end = leading(letters.toReversed(), Math.floor((room - 1) / 2))
    .reverse()
    .join('');
  return `${leading(letters, room - 1 - widthOf(end)).join('')}…${end}`;
}

/** Joins words into lines. A word that is wider than `room` has a line to itself. */
export function wrapped(words: string[], room: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${word}`) <= room) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

function leading(letters: string[], room: number): string[] {
  let used = 0;
  return letters.filter((letter) => {
    used += widthOf(letter);
    return used <= room;
  });
}
