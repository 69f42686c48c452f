// ruff judges any file that it is given by name. Which of them `ruff check .` or `ruff format .` would take, we ask it.
import { dirname, join, resolve } from 'node:path';
import { hasStrayBytes } from '../../support/bytes.ts';
import { remember } from '../../support/collections.ts';
import { textOrNothing } from '../../support/disk.ts';
import { trueFolder, upward } from '../../support/paths.ts';
import { type Adapter, commandsWithout, hasFlag, type Request } from './adapter.ts';
import { ignoredByGit } from './ignored.ts';

/** Those that have a say in which files it finds. */
const FINDING_FLAGS =
  /^--(config|isolated|(no-)?preview|(extend-)?exclude|extension|(no-)?respect-gitignore|(no-)?force-exclude)$/;
const FOUND = /Included path via .*?: "(.*)"\s*$/gm;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export const ruff: Adapter = async (request) => {
  const doubtful = await doubtfulFiles(request);
  const found = doubtful.size > 0 ? await filesFound(request) : undefined;
  const folder = trueFolder(request.directory);
  return commandsWithout(request, (file) => doubtful.has(file) && found?.has(resolve(folder, file)) === false);
};

/** Asking takes longer than ruff's own work, and every version takes a Python file that one plain config governs. */
async function doubtfulFiles(request: Request): Promise<Set<string>> {
  const { directory, files } = request;
  const known = new Map<string, string[]>();
  const configsOver = (folder: string): string[] =>
    upward(folder).flatMap((it) => remember(known, it, () => configsIn(it)));
  const isChosen = hasFlag(request, '--config');
  const isIgnored = await ignoredByGit(request);
  const isSure = (file: string): boolean => {
    const configs = configsOver(dirname(resolve(directory, file)));
    const isPlain = configs.length <= 1 && !configs.some((text) => /include["']?\s*=|\bextend["']?\s*=/.test(text));
    return /\.pyi?$/.test(file) && isPlain && !isChosen && !isIgnored(file);
  };
  // A name that is not UTF-8 could not be found in the answer.
  return new Set(files.filter((file) => !isSure(file) && !hasStrayBytes(file)));
}

/** Of `pyproject.toml`, only ruff's tables. */
function configsIn(folder: string): string[] {
  const [project = '', ...own] = ['pyproject.toml', 'ruff.toml', '.ruff.toml'].map((name) =>
    textOrNothing(join(folder, name)),
  );
  const tables = project.split(/^\s*\[(?=\[?[\w."' -]+\])/m).filter((table) => /^\[?\s*tool\W+ruff\b/.test(table));
  return [...(tables.length > 0 ? [tables.join('')] : []), ...own.filter((text) => text !== undefined)];
}

/** Undefined if it gives no answer that we understand. It then gets every file, and says itself what is wrong. */
async function filesFound({ args, directory, env, scratch, command }: Request): Promise<Set<string> | undefined> {
  const { tryTool } = await import('../../process/tool.ts');
  const [program = ''] = command().argv;
  const flags = args.flatMap(({ name, words }) => (FINDING_FLAGS.test(name) ? words : []));
  // The list itself lacks Markdown, which only the formatter takes. The log of the search has all.
  const question = ['check', '--show-files', '--verbose', '--no-cache', `--output-file=${scratch.path('files')}`];
  const { ok, output } = await tryTool([program, ...question, ...flags, '.'], { cwd: directory, env });
  const paths = [...output.matchAll(FOUND)].map(([, path = '']) => unescaped(path));
  return ok && (paths.length > 0 || output.includes('No Python files found')) ? new Set(paths) : undefined;
}

/** From the way in which Rust quotes a text. */
function unescaped(text: string): string {
  return text.replace(/\\(?:u\{(\w+)\}|(.))/g, (_, hex: string | undefined, letter: string) =>
    hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
  );
}
