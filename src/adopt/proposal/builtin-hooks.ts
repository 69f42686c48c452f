// The builtins of a proposal. Each is tried on the tracked files, and gets the flags and `exclude` with which it passes.
import { join } from 'node:path';
import { builtinById } from '../../builtins/catalog.ts';
import { Content } from '../../builtins/kit/content.ts';
import { parseFlags } from '../../builtins/kit/flags.ts';
import type { Format } from '../../config/sample.ts';
import type { HookConfig } from '../../config/schema.ts';
import { pathFilter } from '../../files/pattern.ts';
import { bytesOrNothing } from '../../support/disk.ts';
import { anyOf, cover, foreignPattern, namesPattern } from './patterns.ts';
import type { Survey } from './survey.ts';

interface Candidate {
  id: string;
  /** The first of these with which the fewest files fail is taken. */
  choices?: string[][];
  /** Files to leave alone, although there may be none yet. */
  spares?: string | undefined;
  /** It is proposed only where a file has such a name. */
  needs?: RegExp;
}

/** Every byte counts in these. */
const EXACT_FILES = String.raw`\.(patch|diff|snap)$`;
const LOCK_FILES = String.raw`[.-]lock(\.\w+)?$`;
const OTHER_LOCK_FILES = /^(bun\.lockb|npm-shrinkwrap\.json|go(\.work)?\.sum)$/;
/** Kinds of file that allow comments, whatever their extension says. */
const JSON_WITH_COMMENTS = [
  String.raw`[jt]sconfig[^/]*\.json$`,
  String.raw`\.vscode/`,
  String.raw`devcontainer\.json$`,
  String.raw`lintrc\.json$`,
  String.raw`(^|/)(turbo|deno)\.json$`,
];
const MANY_DOCUMENTS = ['--allow-multiple-documents'];
/** A repository that needs more exceptions than this does not keep the hook's rule. */
const MAX_EXCEPTIONS = 5;
const MAX_FILE_BYTES = 64 * 2 ** 20;
const ANY_FILE = { files: undefined, exclude: undefined, typesOr: [], excludeTypes: [] };

export async function builtinHooks(
  survey: Survey,
  tracked: Set<string>,
  format: Format,
): Promise<{ hooks: HookConfig[]; notes: string[] }> {
  const hooks: HookConfig[] = [];
  const notes: string[] = [];
  for (const { id, choices = [[]], spares, needs } of candidatesFor(survey)) {
    const types = builtinById(id).defaults?.types;
    const typed = types ? survey.filesIn('').matching({ ...ANY_FILE, types }) : [];
    if (needs && survey.named(needs).length === 0) continue;
    const spared = anyOf([spares, foreignPattern(typed)]);
    const files = typed.filter(pathFilter({ exclude: spared })).filter((path) => tracked.has(path));
    let best: { args: string[]; failed: string[] } | undefined;
    for (const args of choices) {
      const failed = await failing(id, args, format, survey.root, best?.failed ?? files);
      if (!best || failed.length < best.failed.length) best = { args, failed };
    }
    const { args = [], failed = [] } = best ?? {};
    const { pattern, size } = cover(failed, files);
    const exclude = anyOf([spared, pattern]);
    if (size > MAX_EXCEPTIONS) notes.push(`\`${id}\`: ${failed.length} files would fail it.`);
    else hooks.push({ id, ...(args.length > 0 && { args }), ...(exclude && { exclude }) });
  }
  return { hooks, notes };
}

function candidatesFor(survey: Survey): Candidate[] {
  const withComments = JSON_WITH_COMMENTS.filter((files) => survey.paths.some(pathFilter({ files })));
  // pnpm adds a second document to its lock file as soon as it has something to put there.
  const oneDocument = survey.named('pnpm-lock.yaml').length > 0 ? [] : [[]];
  const markdown = survey.named(/\.mdx$/).length > 0 ? 'md,mdx' : 'md';
  return [
    { id: 'trailing-whitespace', choices: [[`--markdown-linebreak-ext=${markdown}`]], spares: EXACT_FILES },
    { id: 'end-of-file-fixer', spares: EXACT_FILES },
    { id: 'check-yaml', choices: [...oneDocument, MANY_DOCUMENTS, ['--unsafe']] },
    { id: 'check-added-large-files', spares: anyOf([LOCK_FILES, namesPattern(survey.named(OTHER_LOCK_FILES))]) },
    { id: 'check-json', spares: anyOf(withComments), needs: /\.json$/ },
    { id: 'check-toml', needs: /\.toml$/ },
    { id: 'check-xml', needs: /\.xml$/ },
  ];
}

/** Nothing is written: a fixer only returns the new bytes. */
async function failing(id: string, args: string[], format: Format, root: string, paths: string[]): Promise<string[]> {
  const builtin = builtinById(id);
  // A YAML config names the hooks of pre-commit-hooks.
  const all = [...(format === 'yaml' ? (builtin.standInArgs ?? []) : []), ...args];
  const inspect = await builtin.inspector?.(builtin.configure?.(parseFlags(builtin.flags ?? {}, all)));
  return paths.filter((path) => {
    const bytes = bytesOrNothing(join(root, path), MAX_FILE_BYTES);
    return !bytes || inspect?.(path, Content.of(bytes)) !== undefined;
  });
}
