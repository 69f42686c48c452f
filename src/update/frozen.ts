const FROZEN = /#\s*frozen:\s*(\S+)/;

export function frozenTagIn(comment: string): string | undefined {
  return FROZEN.exec(comment)?.[1];
}

/** The comment with its `# frozen:` part set or removed. The user's own words in it stay. */
export function withFrozenTag(comment: string, tag: string | undefined): string {
  const match = FROZEN.exec(comment);
  if (!match) return tag === undefined ? comment : `  # frozen: ${tag}${comment}`;
  const [before, after] = [comment.slice(0, match.index), comment.slice(match.index + match[0].length)];
  if (tag !== undefined) return before + match[0].slice(0, -(match[1]?.length ?? 0)) + tag + after;
  if (after.trim() === '') return before.trimEnd();
  return after.trimStart().startsWith('#') ? before.trimEnd() + after : `${before}#${after}`;
}
