export function quoteAll(words: Iterable<string>): string {
  return [...words].map((word) => `\`${word}\``).join(', ');
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** For a list that may be too long to read. */
export function quoteSome(words: string[], most = 10): string {
  return quoteAll(words.slice(0, most)) + (words.length > most ? ` and ${words.length - most} more` : '');
}

/** `PROJECT:ID`, or the id alone at the root. */
export function hookLabel(project: string, id: string): string {
  return project === '.' ? id : `${project}:${id}`;
}
