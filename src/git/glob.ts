/** Text that git reads as itself in a pathspec or an ignore rule. */
export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[]/g, '\\$&');
}
