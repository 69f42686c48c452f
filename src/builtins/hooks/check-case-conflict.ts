import { indexEntries, indexListing, stagedChanges } from '../../git/listings.ts';
import { groupBy } from '../../support/collections.ts';
import { defineBuiltin } from '../builtin.ts';
import { compareCodePoints } from '../kit/order.ts';

const CASED = /[A-Z\x80-\uffff]/;

export const checkCaseConflict = defineBuiltin({
  id: 'check-case-conflict',
  name: 'check for case conflicts',
  description: 'Checks for files that would conflict in case-insensitive filesystems.',

  async survey(_, { repo, prefix, files }) {
    const [listing, staged] = await Promise.all([indexListing(repo), stagedChanges(repo)]);
    const inProject = (paths: string[]): string[] =>
      prefix ? paths.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : [])) : paths;
    // Only a clash that involves one of the hook's files, an added file, or a folder of theirs counts.
    const own = files.concat(inProject(staged.flatMap(({ status, path }) => (status === 'A' ? path : []))));
    // Of two names that clash, at least one has a capital or a letter outside ASCII, and most names have neither.
    const cased = [...own.filter((path) => CASED.test(path)), ...inProject(casedPathsIn(listing))];
    const suspects = new Set(withFolders(cased).map((path) => path.toLowerCase()));
    if (suspects.size === 0) return {};

    const ofInterest = new Set(
      withFolders(own)
        .map((path) => path.toLowerCase())
        .filter((folded) => suspects.has(folded)),
    );
    const tracked = ofInterest.size > 0 ? inProject((await indexEntries(repo)).map(({ path }) => path)) : [];
    const spellings = new Set(withFolders(own.concat(tracked)).filter((path) => ofInterest.has(path.toLowerCase())));
    const clashing = [...groupBy([...spellings], (path) => path.toLowerCase()).values()]
      .filter((same) => same.length > 1)
      .flat();
    return { report: clashing.sort(compareCodePoints).map((path) => `Case-insensitivity conflict found: ${path}`) };
  },
});

/** One search of git's listing is much quicker than taking all of it apart. */
function casedPathsIn(listing: string): string[] {
  return [...listing.matchAll(/\t([^\0A-Z\x80-\uffff]*[A-Z\x80-\uffff][^\0]*)/g)].map(([, path = '']) => path);
}

function withFolders(paths: string[]): string[] {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (folders.size === folders.add(path.slice(0, end)).size) break;
    }
  }
  return paths.concat([...folders]);
}
