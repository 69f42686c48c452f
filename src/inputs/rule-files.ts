// The files that tell a hook how to judge, as opposed to those that it judges. Its base is run with today's. One that is
// missed makes an old finding look new, but a source that is taken for one could make a new finding look old.
import { createRequire } from 'node:module';
import { dirname, extname, join, resolve } from 'node:path';
import { type Hook, hookRepoOf } from '../config/hook.ts';
import { CandidateFile } from '../files/file.ts';
import { indexListing } from '../git/index-listing.ts';
import { withHookRepo } from '../languages/kit/entry.ts';
import { isFile } from '../support/disk.ts';
import { pathWithin, trueFolder } from '../support/paths.ts';
import { TOOLS } from '../tools/table.ts';
import { installedIn } from '../view/installed.ts';
import { ProjectFiles } from '../workspace/filter.ts';
import type { Project } from '../workspace/workspace.ts';
import { accountOf, homeFinder, knownToolOf } from './account.ts';
import { declaredPart } from './declared.ts';
import { namedFiles } from './programs.ts';
import type { Snapshot } from './snapshot.ts';
import { configsAbove } from './tool-configs.ts';

export interface RuleSearch {
  hook: Hook;
  project: Project;
  /** Like all paths here, from the top. */
  given: string[];
  /** The files that have findings. */
  faulty: Set<string>;
  /** Those of the base that are gone. */
  deleted: string[];
  textInBase(path: string): Promise<string>;
  snapshot: Snapshot;
}

/** A change to one can break the code, so they count only where a tool's settings in them have changed. */
const MANIFEST =
  /(^|\/)(package\.(json|yaml)|pnpm-workspace\.yaml|Cargo\.toml|go\.(mod|work)|modules\.txt|setup\.py|requirements[^/]*\.txt)$/;
const SETTINGS_IN_JSON = ['eslintConfig', 'prettier', 'stylelint', 'browserslist', 'commitlint', 'cspell', 'knip'];
const SETTINGS_IN_TOML = /^\[(?:workspace\.|package\.)?(?:lints|metadata\.typos)\b.*(?:\r?\n(?!\[).*)*/gm;
/** What programs that we do not know tend to call their configs. */
const USUAL_NAMES = [
  '.*',
  '*rc',
  '*.cfg',
  '*.conf',
  '*.ini',
  ...['js', 'cjs', 'mjs', 'ts'].map((end) => `*.config.${end}`),
];
const KNOWN_NAMES = [...new Set(TOOLS.flatMap(({ configs }) => configs))];
const INTERPRETED = /^(?:\S*\/)?(?:(?:ba|da|z)?sh|python[\d.]*|node|tsx|ruby|perl|pwsh|awk -f) +(\S+)/;
const REFERENCE =
  /\b(?:from|import|require|extends?)\b["']?\s*[(:=]?\s*(\[[^\]]*\]|(?:\s*- +\S+)+|"[^"\n]*"|'[^'\n]*'|\S+)/g;
const CONFIG_FLAGS = ['--config ', '--config=', '--rcfile ', '--rcfile=', '-c '];
const MAX_FOLLOWED = 200;

/** Some of them no longer exist. */
export async function ruleFilesOf(search: RuleSearch): Promise<string[]> {
  const { hook, faulty, snapshot, textInBase } = search;
  const { tool } = accountOf(hook);
  const configs: string[] = [];
  for (const path of await filesCalled(tool?.configs ?? KNOWN_NAMES, search)) {
    const now = (): string => snapshot.textOf(join(snapshot.root, path));
    if (!MANIFEST.test(path) || settingsIn(now()) !== settingsIn(await textInBase(path))) configs.push(path);
  }
  const named = await namedRules(search);
  const guessed = tool ? [] : await filesCalled(USUAL_NAMES, search);
  const isInstalled = installedIn(snapshot.root);
  const followed = withReferences(knownToolOf(hook) ? [...configs, ...named] : configs, snapshot, isInstalled);
  const likely = [...followed, ...guessed].filter((path) => tool || !faulty.has(path));
  return [...new Set([...likely, ...named])]
    .filter((path) => !isInstalled(path) && !/(^|\/)\.git(\/|$)/.test(path))
    .sort();
}

/** Those that hold for the hook's folder or its files. One that finds its own files may read any below. */
async function filesCalled(names: string[], { hook, project, given, faulty, deleted, snapshot }: RuleSearch) {
  const { root, repo } = snapshot;
  const folders = new Set([project.directory, ...[...given, ...faulty].map((path) => dirname(join(root, path)))]);
  const kind = { id: names.join(), configs: names };
  const above = [...folders].flatMap((folder) => configsAbove(snapshot, kind, folder));
  const homeOf = homeFinder(names);
  const below = hook.passFilenames ? [] : (await indexListing(repo)).paths;
  const listed = [
    ...below.filter(
      (path) => path.startsWith(project.prefix) && homeOf(path) !== undefined && isFile(join(root, path)),
    ),
    ...deleted.filter((path) => homeOf(path) !== undefined),
  ];
  return [...new Set([...above.flatMap((file) => pathWithin(root, file) ?? []), ...listed])];
}

function settingsIn(text: string): string {
  try {
    const manifest = JSON.parse(text);
    return JSON.stringify(SETTINGS_IN_JSON.flatMap((key) => manifest[key] ?? []));
  } catch {
    return JSON.stringify(text.match(SETTINGS_IN_TOML)?.map((table) => table.trim()) ?? []);
  }
}

/** Its script, and those of the files that its command and `cache_inputs` name that are not its sources. */
async function namedRules(search: RuleSearch): Promise<string[]> {
  const { hook, project, snapshot } = search;
  const { directory } = project;
  const command = [hook.entry, ...hook.args].join(' ');
  const script = INTERPRETED.exec(command)?.[1] ?? command.replace(/ .*/s, '');
  const named = [...(await namedFiles(hook, { directory, env: { PATH: '' }, isOwn: async () => true }))];
  const declared = (await declaredPart(hook, directory, snapshot)).part.labels.map((name) => resolve(directory, name));
  const isSource = sourceTest(search);
  const isConfig = (word: string): boolean => CONFIG_FLAGS.some((flag) => command.includes(` ${flag}${word}`));
  const files = [
    ...[resolve(directory, withHookRepo(script, hookRepoOf(hook, directory)))].filter(isFile),
    ...named.flatMap(([word, file]) => (isConfig(word) || (hasFilters(hook) && !isSource(file)) ? file : [])),
    ...declared.filter((file) => !isSource(file)),
  ];
  return files.flatMap((file) => pathWithin(snapshot.root, file) ?? []);
}

/** Where its filters do not tell, a source is what has the extension of a file with findings. */
function sourceTest({ hook, project, faulty, snapshot: { root } }: RuleSearch): (file: string) => boolean {
  const extensions = new Set([...faulty].map((path) => extname(path)));
  return (file) => {
    const [path = '', name] = [pathWithin(root, file), pathWithin(project.directory, file)];
    if (faulty.has(path)) return true;
    if (!hasFilters(hook) || name === undefined) return extensions.has(extname(file));
    return new ProjectFiles([new CandidateFile(root, path)], [name]).matching(hook).length > 0;
  };
}

function hasFilters({ files, exclude, types, typesOr }: Hook): boolean {
  return Boolean(files || exclude) || typesOr.length > 0 || types.some((type) => type !== 'file' && type !== 'text');
}

/** With what they import or extend in the repository, such as a package of shared rules. */
function withReferences(configs: string[], snapshot: Snapshot, isInstalled: (path: string) => boolean): string[] {
  const found = new Set(configs);
  for (const path of found) {
    const file = join(snapshot.root, path);
    const lists = MANIFEST.test(path) ? [] : [...snapshot.textOf(file).matchAll(REFERENCE)];
    for (const name of lists.flatMap(([, list = '']) => list.match(/[^\s"',[\]]{2,}/g) ?? [])) {
      const target = fileMeant(name, file);
      const inner = target && pathWithin(snapshot.root, trueFolder(target));
      if (inner && !isInstalled(inner) && found.size < configs.length + MAX_FOLLOWED) found.add(inner);
    }
  }
  return [...found];
}

function fileMeant(name: string, config: string): string | undefined {
  const path = resolve(dirname(config), name);
  const beside = [path, `${path}.ts`, path.replace(/\.([cm]?)js$/, '.$1ts')].find(isFile);
  try {
    return beside ?? [createRequire(config).resolve(name)].find(isFile);
  } catch {
    return undefined; // It is no file's name after all.
  }
}
