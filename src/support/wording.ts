export function quoteAll(words: Iterable<string>): string {
  return [...words].map((word) => `\`${word}\``).join(', ');
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** For a list that may be too long to read. With `total`, `words` need only be its start. */
export function quoteSome(words: string[], most = 10, total = words.length): string {
  return quoteAll(words.slice(0, most)) + (total > most ? ` and ${total - most} more` : '');
}

/** `PROJECT:ID`, or the id alone at the root. */
export function hookLabel(project: string, id: string): string {
  return project === '.' ? id : `${project}:${id}`;
}
