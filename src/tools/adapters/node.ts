// Most of these tools read an ignore file, or even a config, only in the folder where they are started.
import { join, posix, relative, resolve } from 'node:path';
import { isFile, jsonOrNothing } from '../../support/disk.ts';
import { pathWithin } from '../../support/paths.ts';
import { type Adapter, commandsWithout, hasFlag, type Request } from './adapter.ts';
import { foldersOver, nearestWith } from './folders.ts';
import { ignoredBy, ignoredByGit, obeyingIgnoreFiles } from './ignored.ts';

const MARKDOWNLINT_CONFIGS = ['jsonc', 'json', 'yaml', 'yml'].map((extension) => `.markdownlint.${extension}`);

export const eslint: Adapter = (request) => {
  const isChosen = hasFlag(request, '--suppressions-location', '--suppress-all', '--suppress-rule');
  const suppressions = isChosen
    ? []
    : suppressionsAbove(request, 'eslint-suppressions.json', '--suppressions-location');
  return [request.command({ flags: [...sparingCache(request), ...suppressions] })];
};

/** It applies no ignore file to a file that it is given by name. */
export const oxlint: Adapter = async (request) => {
  if (hasFlag(request, '--no-ignore')) return [request.command()];
  const folders = hasFlag(request, '--ignore-path') ? [] : foldersOver(request);
  const tests = await Promise.all([ignoredBy(request, '.eslintignore', folders), ignoredByGit(request)]);
  return commandsWithout(request, (file) => tests.some((test) => test(file)));
};

/** Version 1 finds a config above, but takes its patterns from the working folder. */
export const biome: Adapter = (request) => {
  const isChosen = hasFlag(request, '--config-path');
  return [request.command({ from: isChosen ? undefined : nearestWith(request, ['biome.json', 'biome.jsonc']) })];
};

export const stylelint: Adapter = (request) => {
  const isChosen = hasFlag(request, '--suppress-location', '--suppress');
  const suppressions = isChosen ? [] : suppressionsAbove(request, 'stylelint-suppressions.json', '--suppress-location');
  const flags = [...sparingCache(request), ...suppressions];
  return obeyingIgnoreFiles(request, '.stylelintignore', flags);
};

export const markdownlint: Adapter = (request) => {
  // It finds a `.markdownlintrc` above by itself.
  const home = hasFlag(request, '--config')
    ? undefined
    : nearestWith(request, [...MARKDOWNLINT_CONFIGS, '.markdownlintrc']);
  const config = home && home !== request.directory && MARKDOWNLINT_CONFIGS.map((it) => join(home, it)).find(isFile);
  const flags = config ? ['--config', relative(request.directory, config)] : [];
  return obeyingIgnoreFiles(request, '.markdownlintignore', flags);
};

export const prettier: Adapter = async (request) => {
  const { directory, root } = request;
  if (directory === root || hasFlag(request, '--ignore-path')) return [request.command()];
  const folders = foldersOver(request);
  const [nearest = directory, ...outer] = folders.filter((folder) => isFile(join(folder, '.prettierignore')));
  const gitignores = [...new Set([root, ...outer, nearest, directory])].map((folder) => join(folder, '.gitignore'));
  // Version 2 knows nothing of `.gitignore`, and reads only the last of these, so we apply the outer ones too.
  const paths = [...gitignores, ...[...outer, nearest].map((folder) => join(folder, '.prettierignore'))];
  const flags = paths.map((path) => `--ignore-path=${relative(directory, path)}`);
  return commandsWithout(request, await ignoredBy(request, '.prettierignore', outer), { flags });
};

/** It takes a relative path from the top of the work tree, wherever it runs. */
export const commitlint: Adapter = ({ directory, files, command }) => [
  command({ files: files.map((file) => resolve(directory, file)) }),
];

/** Without `--cache` it deletes its cache file, which belongs to the project's own script. */
function sparingCache({ scratch }: Request): string[] {
  return [`--cache-location=${scratch.path('cache')}`];
}

/** The paths in such a file start at the working folder, so the tool gets a copy in which they start at the hook's. */
function suppressionsAbove(request: Request, name: string, flag: string): string[] {
  const home = nearestWith(request, [name]);
  const below = home && pathWithin(home, request.directory);
  if (!below) return [];
  const path = join(home, name);
  const all = jsonOrNothing<object>(path);
  // The tool says what is wrong with a damaged one.
  if (!all) return [flag, path];
  const own = Object.entries(all).filter(([file]) => file.startsWith(`${below}/`));
  const copy = Object.fromEntries(own.map(([file, rules]) => [posix.relative(below, file), rules]));
  return own.length > 0 ? [flag, request.scratch.write(name, JSON.stringify(copy))] : [];
}
