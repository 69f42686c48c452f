// A builtin writes its fix to a draft beside the file, and renames that. A kill would leave the draft in the user's
// work tree, so each run first notes the folders in which it makes any.
import { randomUUID } from 'node:crypto';
import { appendFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { encodeText, fromByteString, fsPath } from './bytes.ts';
import { digest } from './digest.ts';
import { lstatOrNothing, namesIn, removeFile, removeTree, textOrNothing } from './disk.ts';

const FOLDERS = 'folders';

/** What this thread has noted for the latest run. */
let noted = { notes: '', folders: new Set<string>() };

/** A new name in `folder`. `notes` is the run's own folder, which need not exist yet. */
export function draftIn(folder: string, notes: string): string {
  if (noted.notes !== notes) noted = { notes, folders: new Set() };
  if (!noted.folders.has(folder)) {
    noted.folders.add(folder);
    try {
      mkdirSync(fsPath(notes), { recursive: true });
      appendFileSync(fsPath(join(notes, FOLDERS)), encodeText(`${folder}\0`));
    } catch {
      // A git directory that cannot be written is no reason to leave a file unfixed.
    }
  }
  return join(folder, `${prefixOf(notes)}${randomUUID()}.tmp`);
}

/** And then the notes. */
export function removeNotedDrafts(notes: string): void {
  if (!lstatOrNothing(notes)) return;
  const folders = fromByteString(textOrNothing(join(notes, FOLDERS), 'latin1') ?? '').split('\0');
  const prefix = prefixOf(notes);
  for (const folder of new Set(folders.filter(Boolean)))
    for (const name of namesIn(folder)) if (name.startsWith(prefix)) removeFile(join(folder, name));
  removeTree(notes);
}

function prefixOf(notes: string): string {
  return `.prek-${digest(basename(notes)).slice(0, 8)}-`;
}
