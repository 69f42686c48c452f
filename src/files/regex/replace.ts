// Replaces all matches of a Python regex. The replacement and empty matches follow prek, whose engine is Rust's.
import { checkMatchedText } from './groups.ts';
import { parsePattern, type RegexOptions, regexChooser, type Translation, translateTree } from './index.ts';
import { LAST_MATCH_END, MATCH_START } from './parse.ts';
import { type Node, nodesOf, PatternError, someNode } from './syntax.ts';

/** Plain data, which can go to another thread. */
export interface Substitution {
  regex: Translation;
  /** Texts, and the numbers of groups. */
  parts: (string | number)[];
}

const REFERENCE = /(\$\$|\$\w+|\$\{[^}]*\})/;

/** Throws a `PatternError`. */
export function compileSubstitution(pattern: string, replacement: string, options: RegexOptions): Substitution {
  const tree = parsePattern(pattern, options);
  if (someNode(tree, (node) => node === MATCH_START || node === LAST_MATCH_END))
    throw new PatternError('`\\K` and `\\G` do not work with a replacement; use a lookbehind or a group');
  const parts = replacement
    .split(REFERENCE)
    .map((part, i) => (i % 2 === 0 ? part : part === '$$' ? '$' : groupNumber(part, tree)));
  const keepsGroups = new Set(parts.filter((part) => typeof part === 'number'));
  checkMatchedText(tree, keepsGroups);
  return { regex: translateTree(tree, { ...options, keepsGroups }), parts };
}

function groupNumber(reference: string, tree: Node): number {
  const name = reference.replace(/^\$\{?|\}$/g, '');
  const number = /^\d+$/.test(name) ? Number(name) : undefined;
  if (number === 0) return 0;
  for (const node of nodesOf(tree))
    if (node.kind === 'capture' && (node.group === number || node.name === name)) return node.group;
  throw new PatternError(
    `it has no group for \`${reference}\`; write \`$$\` for a dollar sign, and \`\${1}x\` for a group with text after it`,
  );
}

export function replacerOf({ regex, parts }: Substitution): (text: string) => string {
  const regexFor = regexChooser({ ...regex, flags: `${regex.flags}g` });
  const expand = (match: RegExpExecArray): string =>
    parts
      .map((part) => (typeof part === 'string' ? part : part === 0 ? match[0] : match.groups?.[`g${part}`]))
      .join('');
  return (text) => {
    const search = regexFor(text);
    // `matchAll` copies the regex, which costs more than searching a line does.
    if (text.search(search) < 0) return text;
    let replaced = '';
    let end: number | undefined;
    for (const match of text.matchAll(search)) {
      // An empty match that touches the one before does not count, or `.*` would be replaced twice.
      if (match[0] === '' && match.index === end) continue;
      replaced += text.slice(end, match.index) + expand(match);
      end = match.index + match[0].length;
    }
    return replaced + text.slice(end);
  };
}
