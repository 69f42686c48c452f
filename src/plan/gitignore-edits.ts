// Discovery passes over a folder that `.gitignore` lists, even if git tracks its files.
import { join, posix } from 'node:path';
import { configFormatOf } from '../config/embedded.ts';
import { PROJECT_FILES } from '../config/names.ts';
import { compilePattern } from '../files/pattern.ts';
import { readBlobs } from '../git/content.ts';
import type { Change } from '../git/listings.ts';
import { textOrNothing } from '../support/disk.ts';
import { folderOf, foldersAbove } from '../support/paths.ts';
import type { View } from '../view/view.ts';

/** The folders with a config that a line of these edits may name, each with the `.gitignore` that has the line. */
export async function configFoldersReachedBy(
  { repo, rules }: View,
  edits: Change[],
): Promise<{ folder: string; path: string }[]> {
  const folders = (await rules.list(repo, PROJECT_FILES))
    .filter((path) => configFormatOf(join(repo.root, path)))
    .map(folderOf);
  const reached: { folder: string; path: string }[] = [];
  for (const { path, status, oldId } of edits) {
    const [before] = status === 'A' ? [] : await readBlobs(repo, [oldId]);
    const lines = editedLines(before?.toString() ?? '', textOrNothing(join(repo.root, path)) ?? '');
    const home = folderOf(path);
    const below = folders.filter((folder) => folder !== home && folder.startsWith(home));
    for (const folder of below)
      if (lines.some((line) => mayName(line, folder.slice(home.length)))) reached.push({ folder, path });
  }
  return reached;
}

/** With a negation, the order of the lines matters too. */
function editedLines(before: string, after: string): string[] {
  const [old, now] = [before, after].map((text) => new Set(text.split('\n').map((line) => line.trim())));
  const all = [...new Set([...(old ?? []), ...(now ?? [])])].filter((line) => line && !line.startsWith('#'));
  return all.some((line) => line.startsWith('!')) ? all : all.filter((line) => old?.has(line) !== now?.has(line));
}

/** A rule ends with the name of what it matches. The rest of it is not compared, so this errs towards yes. */
function mayName(line: string, folder: string): boolean {
  const glob = posix.basename(line.replace(/^!/, '')).toLowerCase();
  const names = [folder, ...foldersAbove(folder)].map((prefix) => posix.basename(prefix).toLowerCase()).filter(Boolean);
  try {
    return names.includes(glob) || names.some(compilePattern({ glob }));
  } catch {
    return true;
  }
}
