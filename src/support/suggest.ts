/** A hint naming the candidate nearest to a mistyped word, if one is near enough. `meanings` holds their synonyms. */
export async function didYouMean(
  word: string,
  candidates: Iterable<string>,
  meanings: ReadonlyMap<string, string> = new Map(),
): Promise<string | undefined> {
  const nearest = await nearestTo(word, [...candidates, ...meanings.keys()]);
  return nearest && `Did you mean \`${meanings.get(nearest) ?? nearest}\`?`;
}

export async function nearestTo(word: string, candidates: Iterable<string>): Promise<string | undefined> {
  const { distance } = await import('fastest-levenshtein');
  let best: string | undefined;
  let limit = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < limit && edits < candidate.length) [best, limit] = [candidate, edits];
  }
  return best;
}
