import { join } from 'node:path';
import { textOf, valueAt } from '../../../config/document.ts';
import { readSource } from '../../../config/source.ts';
import { isFile } from '../../../support/disk.ts';
import { optionValues } from '../ecosystem.ts';
import { type IndexSettings, systemConfigFolders, userConfigFolder, wordsIn } from './settings.ts';

/** The strongest first. A project's own settings are left out, as they are when a hook is installed. */
export async function uvSettings(dependencies: string[], env: NodeJS.ProcessEnv): Promise<IndexSettings[]> {
  // An option replaces its own variable, and no other.
  const given = (variable: string, ...options: string[]): string[] => {
    const values = optionValues(dependencies, ...options);
    return values.length > 0 ? values : wordsIn(env[variable]);
  };
  const commandLine = {
    main: given('UV_DEFAULT_INDEX', '--default-index').at(-1) ?? given('UV_INDEX_URL', '-i', '--index-url').at(-1),
    extra: [...given('UV_INDEX', '--index'), ...given('UV_EXTRA_INDEX_URL', '--extra-index-url')],
    noIndex: dependencies.includes('--no-index'),
    strategy: given('UV_INDEX_STRATEGY', '--index-strategy').at(-1),
  };
  const files = await Promise.all(configFiles(env).map(async (file) => (await readSource(file)).document.value));
  const pipTables = files.map((file) => valueAt(file, ['pip']));
  return [commandLine, ...files.map(indexTablesIn), ...[...pipTables, ...files].map(plainKeysIn)];
}

function configFiles(env: NodeJS.ProcessEnv): string[] {
  if (env.UV_CONFIG_FILE) return [env.UV_CONFIG_FILE];
  if (/^(?:1|y|yes|t|true|on)$/i.test(env.UV_NO_CONFIG ?? '')) return [];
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
