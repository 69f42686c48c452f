import type { Importer } from './importer.ts';
import { importScriptTable } from './scripts/script-table.ts';

const filesNamed = (extensions: string[]): string[] =>
  ['.', ''].flatMap((dot) => extensions.map((extension) => `${dot}simple-git-hooks.${extension}`));

export const importSimpleGitHooks: Importer = (repo) =>
  importScriptTable(repo, {
    files: [...filesNamed(['cjs', 'js', 'mjs']), ...filesNamed(['json']), 'package.json'],
    packageKey: 'simple-git-hooks',
    path: [],
    options: ['preserveUnused'],
  });
