import { join } from 'node:path';
import { isTable, textOf, valueAt } from '../../../config/document.ts';
import { readSource } from '../../../config/source.ts';
import { isFile } from '../../../support/disk.ts';
import { optionValues } from '../ecosystem.ts';
import { normalizedName } from './requirement.ts';
import { type IndexSettings, systemConfigFolders, userConfigFolder, wordsIn } from './settings.ts';

/** The strongest first. A project's own settings are left out, as they are when a hook is installed. */
export async function uvSettings(dependencies: string[], env: NodeJS.ProcessEnv): Promise<IndexSettings[]> {
  const files = await readFiles(dependencies, env);
  return [commandLineOf(dependencies, env), ...files.map(indexTablesIn), ...tablesOf(files).map(plainKeysIn)];
}

function commandLineOf(dependencies: string[], env: NodeJS.ProcessEnv): IndexSettings {
  // An option replaces its own variable, and no other.
  const given = (variable: string, ...options: string[]): string[] => {
    const values = optionValues(dependencies, ...options);
    return values.length > 0 ? values : wordsIn(env[variable]);
  };
  return {
    main: given('UV_DEFAULT_INDEX', '--default-index').at(-1) ?? given('UV_INDEX_URL', '-i', '--index-url').at(-1),
    extra: [...given('UV_INDEX', '--index'), ...given('UV_EXTRA_INDEX_URL', '--extra-index-url')],
    noIndex: dependencies.includes('--no-index'),
    strategy: given('UV_INDEX_STRATEGY', '--index-strategy').at(-1),
  };
}

/** A package's own value beats its index's, which beats the general one. Any of them may be `false`. */
export async function uvExcludeNewer(
  { name, indexUrl }: { name: string; indexUrl: string },
  dependencies: string[],
  env: NodeJS.ProcessEnv,
): Promise<{ key: string; text: string | undefined }> {
  const files = await readFiles(dependencies, env);
  const firstOf = (values: unknown[]): string | undefined =>
    values.map((value) => (value === false ? 'false' : textOf(value))).find(Boolean);
  const given = optionValues(dependencies, '--exclude-newer-package').map((pair) => pair.split('='));
  const listed = tablesOf(files).map((table) => valueAt(table, ['exclude-newer-package']));
  const pairs = [...given.reverse(), ...listed.filter(isTable).flatMap(Object.entries)];
  const own = firstOf(pairs.filter(([other = '']) => normalizedName(other) === name).map(([, value]) => value));
  if (own) return { key: 'exclude-newer-package', text: own };

  // An option or a variable with the index's address hides its table.
  const { main, extra } = commandLineOf(dependencies, env);
  const isIndex = (address = ''): boolean => placeOf(address) === placeOf(indexUrl);
  const tables = [main, ...extra].some(isIndex) ? [] : files.flatMap((file) => listAt(file, 'index'));
  const index = tables.find((table) => isIndex(textAt(table, 'url')));
  const text = firstOf([
    valueAt(index, ['exclude-newer']),
    optionValues(dependencies, '--exclude-newer').at(-1),
    env.UV_EXCLUDE_NEWER,
    ...tablesOf(files).map((table) => valueAt(table, ['exclude-newer'])),
  ]);
  return { key: 'exclude-newer', text };
}

/** An address without its name, its login and its last slash. */
function placeOf(address: string): string {
  const url = address.replace(/^[\w.-]+=/, '');
  if (!URL.canParse(url)) return url;
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/\/+$/, '');
}

function readFiles(dependencies: string[], env: NodeJS.ProcessEnv): Promise<unknown[]> {
  return Promise.all(configFiles(dependencies, env).map(async (file) => (await readSource(file)).document.value));
}

/** The strongest first: any file's `[pip]` table beats the top of every file. */
function tablesOf(files: unknown[]): unknown[] {
  return [...files.map((file) => valueAt(file, ['pip'])), ...files];
}

function configFiles(dependencies: string[], env: NodeJS.ProcessEnv): string[] {
  const named = optionValues(dependencies, '--config-file').at(-1) || env.UV_CONFIG_FILE;
  if (named) return [named];
  if (dependencies.includes('--no-config') || /^(?:1|y|yes|t|true|on)$/i.test(env.UV_NO_CONFIG ?? '')) return [];
  const firstIn = (folders: string[]): string | [] =>
    folders.map((folder) => join(folder, 'uv', 'uv.toml')).find(isFile) ?? [];
  return [[userConfigFolder(env)], systemConfigFolders(env)].flatMap(firstIn);
}

function indexTablesIn(file: unknown): IndexSettings {
  const indexes = listAt(file, 'index').map((index) => ({
    address: [textAt(index, 'name'), textAt(index, 'url')].filter(Boolean).join('='),
    isMain: valueAt(index, ['default']) === true,
    // It serves only the packages that a project ties to it.
    isExplicit: valueAt(index, ['explicit']) === true,
  }));
  return {
    main: indexes.find(({ isMain }) => isMain)?.address,
    extra: indexes.filter(({ isMain, isExplicit }) => !isMain && !isExplicit).map(({ address }) => address),
  };
}

function plainKeysIn(table: unknown): IndexSettings {
  return {
    main: textAt(table, 'index-url'),
    extra: listAt(table, 'extra-index-url').map(String),
    noIndex: valueAt(table, ['no-index']) === true,
    strategy: textAt(table, 'index-strategy'),
  };
}

function listAt(table: unknown, key: string): unknown[] {
  return [valueAt(table, [key]) ?? []].flat();
}

function textAt(table: unknown, key: string): string | undefined {
  return textOf(valueAt(table, [key]));
}
