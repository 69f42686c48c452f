export function quoteAll(words: Iterable<string>): string {
  return [...words].map((word) => `\`${word}\``).join(', ');
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
