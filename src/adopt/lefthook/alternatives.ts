// One `skip` or `only`, as the tables of which any may hold.
import { checkBranchGlob } from '../../config/checks.ts';
import { isTable, PlainScalar } from '../../config/document.ts';
import type { Condition } from '../../config/schema.ts';
import { literalOf, parseGlob } from './globs.ts';
import type { ScopedJob } from './jobs.ts';

export interface Alternatives {
  tables: Condition[];
  /** Why there is no table for some part of it. */
  obstacle: string | undefined;
}

/** A table, or the reason why there is none. */
type Translation = Condition | string;

const STATES = ['merge', 'rebase'] as const;
/** The commands that fail in each state. */
const NOT_IN = {
  merge: ['! git rev-parse -q --verify MERGE_HEAD'],
  rebase: ['merge', 'apply'].map((kind) => `test ! -d "$(git rev-parse --git-path rebase-${kind})"`),
};
const WORD = String.raw`[^\\*?[\]{},]`;
/** What the two kinds of glob read alike: not `?`, which is one byte to prek, nor an empty choice in braces. */
const SHARED_GLOB = new RegExp(String.raw`^(${WORD}|\*|\{${WORD}+(,${WORD}+)*\}|\[(\w-\w|\w+)\])+$`);
/** One command of which the shell has nothing to complain, as it has of a missing program or a missing operand. */
const ALWAYS_ANSWERS = /^(! )?(test|\[|git|grep) ("\$\w+"|[^;&|<>$`\n])*$/;

export function alternativesOf(raw: unknown, scoped: ScopedJob): Alternatives {
  if (isTable(raw)) return { tables: [], obstacle: 'lefthook reads `ref` and `run` only in a list' };
  const items = [raw].flat();
  if (items.length === 0) return { tables: [], obstacle: 'the list is empty' };
  const words = items.map(textOf);
  const parts = items.flatMap((item): Translation[] =>
    isTable(item) ? testsOf(item, scoped) : [stateOf(textOf(item), words, scoped)],
  );
  const tables = parts.filter((part) => typeof part !== 'string');
  const merged = (['state', 'branch'] as const).flatMap((key) => {
    const values = tables.flatMap((table) => table[key] ?? []);
    return values.length === 0 ? [] : ({ [key]: values.length === 1 ? values[0] : values } as Condition);
  });
  return {
    tables: [...merged, ...tables.filter(({ run }) => run)],
    obstacle: parts.find((part) => typeof part === 'string'),
  };
}

function stateOf(word: string | undefined, siblings: (string | undefined)[], { stage }: ScopedJob): Translation {
  if (word === 'merge' && stage === 'pre-merge-commit') return 'lefthook sees no `merge` yet at this stage';
  if (word === 'merge' || word === 'rebase') return { state: word };
  if (word !== 'merge-commit') return 'lefthook knows no states but `merge`, `rebase` and `merge-commit`';
  // To lefthook, git is in one state at a time, and this one comes last.
  const others = STATES.flatMap((state) => (siblings.includes(state) ? [] : NOT_IN[state]));
  return { run: ['git rev-parse -q --verify HEAD^2', ...others].join(' && ') };
}

/** Either key is enough for lefthook. */
function testsOf(item: Record<string, unknown>, scoped: ScopedJob): Translation[] {
  const [ref, run] = [textOf(item.ref), textOf(item.run)?.replaceAll('\r\n', '\n').trim()];
  const tests = [...(ref ? [branchOf(ref, scoped)] : []), ...(run ? [commandOf(run, scoped)] : [])];
  return tests.length > 0 ? tests : ['an item has no text for `ref` or `run`'];
}

function branchOf(ref: string, { stage }: ScopedJob): Translation {
  if (stage === 'pre-push') return "on a push `ref` is the current branch, and prek's `branch` the remote one";
  if (!SHARED_GLOB.test(ref)) return `prek reads the glob \`${ref}\` differently`;
  const complaint = checkBranchGlob(ref);
  if (complaint) return complaint.message;
  // To lefthook `a/*/b` also matches `a/b`.
  const overlaps = (ref.includes('{') ? [] : parseGlob(ref, 'gobwas').slice(1)).flatMap(
    ([whole]) => literalOf(whole) ?? [],
  );
  return { branch: [ref.replace(/\*+/g, '*'), ...overlaps] };
}

function commandOf(run: string, { env }: ScopedJob): Translation {
  const variable = run.match(/\w+/g)?.find((word) => Object.hasOwn(env, word));
  if (variable) return `prek would give the command the job's \`${variable}\``;
  // A missing program is a "no" to lefthook, and an error to prek.
  if (ALWAYS_ANSWERS.test(run)) return { run };
  return { run: /[#\n]/.test(run) ? `(\n${run}\n) || false` : `( ${run} ) || false` };
}

function textOf(raw: unknown): string | undefined {
  if (!(raw instanceof PlainScalar)) return typeof raw === 'string' ? raw : undefined;
  return /^(true|false|[-+]?[\d.]+)$/i.test(raw.text) ? undefined : raw.text;
}
