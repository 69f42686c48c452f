import { posix } from 'node:path';
import { packageScripts } from '../ecosystems/package-json.ts';
import { splitWords } from '../syntax/shell-words.ts';
import type { Importer } from './importer.ts';
import { withoutMessages } from './scripts/reach.ts';
import { importScriptTable } from './scripts/script-table.ts';

const CALL = /(?:^|[\s;&|(/])simple-git-hooks(?:@\S+)?[ \t]+([^;&|<>)\n]+)/g;

const filesNamed = (extensions: string[]): string[] =>
  ['.', ''].flatMap((dot) => extensions.map((extension) => `${dot}simple-git-hooks.${extension}`));

export const importSimpleGitHooks: Importer = (repo) =>
  importScriptTable(repo, {
    files: [...namedFiles(repo.root), ...filesNamed(['cjs', 'js', 'mjs']), ...filesNamed(['json']), 'package.json'],
    packageKey: 'simple-git-hooks',
    path: [],
    options: ['preserveUnused'],
  });

/** The paths that package scripts give it. It reads such a file before any other. */
function namedFiles(root: string): string[] {
  const calls = [...packageScripts(root).values()].flatMap((script) => [...withoutMessages(script).matchAll(CALL)]);
  return calls.flatMap(([, words = '']) => splitWords(words)?.slice(0, 1) ?? []).map(posix.normalize);
}
