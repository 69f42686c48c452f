import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { indexEntries } from '../../git/index-listing.ts';
import { diskAbilities, MODE } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { lstatOrNothing, statOrNothing } from '../../support/disk.ts';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';

/** As many as Linux follows before it reports a loop. */
const MAX_LINKS = 40;

export const checkSymlinks = defineBuiltin({
  id: 'check-symlinks',
  name: 'check for broken symlinks',
  description: 'Fails on a symlink whose target is missing.',
  defaults: { types: ['symlink'] },
  async check(_, { repo, directory, files }) {
    const isLink = (path: string): boolean => lstatOrNothing(path)?.isSymbolicLink() ?? false;
    const standIns = files.every((file) => isLink(resolve(directory, file)))
      ? new Set<string>()
      : await linksAsFiles(repo);
    const isBroken = (path: string): boolean =>
      standIns.has(path) ? !leadsSomewhere(path, standIns) : isLink(path) && !existsSync(fsPath(path));
    const findingOf = (file: string) => {
      const path = resolve(directory, file);
      // With its target, a link that is broken anew is not taken for an old finding.
      const target = decodeBytes(
        standIns.has(path) ? readFileSync(fsPath(path)) : readlinkSync(fsPath(path), 'buffer'),
      );
      return aboutFile(file, `Broken symlink to ${target}`, { text: `${file}: Broken symlink` });
    };
    return { report: files.filter((file) => isBroken(resolve(directory, file))).map(findingOf) };
  },
});

/** With `core.symlinks` off, git checks a link out as a plain file that holds its target. */
async function linksAsFiles(repo: Repository): Promise<Set<string>> {
  if ((await diskAbilities(repo)).symlinks) return new Set();
  const links = (await indexEntries(repo)).flatMap(({ mode, path }) =>
    mode === MODE.symlink ? join(repo.root, path) : [],
  );
  return new Set(links.filter((path) => lstatOrNothing(path)?.isFile()));
}

/** Walks the path as the system would if the stand-ins were links: a target may be, or lie behind, another one. */
function leadsSomewhere(link: string, standIns: Set<string>): boolean {
  const ahead: string[] = [];
  for (let place = link, followed = 0; ; ) {
    if (standIns.has(place)) {
      const target = decodeBytes(readFileSync(fsPath(place)));
      if (target === '' || ++followed > MAX_LINKS) return false;
      ahead.unshift(...target.split('/'));
      place = target.startsWith('/') ? resolve(sep) : dirname(place);
    }
    const [stats, name] = [statOrNothing(place), ahead.shift()];
    if (name === undefined) return stats !== undefined;
    if (!stats?.isDirectory()) return false;
    // With the separator, a Windows drive means its top.
    place = resolve(place, name && name + sep);
  }
}
