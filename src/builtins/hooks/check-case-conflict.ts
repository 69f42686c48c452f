import { indexEntriesEndingIn, indexListing } from '../../git/index-listing.ts';
import { stagedChanges } from '../../git/listings.ts';
import { groupBy } from '../../support/collections.ts';
import { defineBuiltin } from '../builtin.ts';
import { compareCodePoints } from '../kit/order.ts';

const CASED = /[A-Z\x80-\uffff]/;
const CASED_ENDING = `${CASED.source}[^\0]*`;

export const checkCaseConflict = defineBuiltin({
  id: 'check-case-conflict',
  name: 'check for case conflicts',
  description: 'Checks for files that would conflict in case-insensitive filesystems.',

  async survey(_, { repo, prefix, files }) {
    const [casedEntries, staged] = await Promise.all([indexEntriesEndingIn(repo, CASED_ENDING), stagedChanges(repo)]);
    const inProject = (paths: string[]): string[] =>
      prefix ? paths.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : [])) : paths;
    // Only a clash that involves one of the hook's files, an added file, or a folder of theirs counts.
    const own = files.concat(inProject(staged.flatMap(({ status, path }) => (status === 'A' ? path : []))));
    // Of two names that clash, at least one has a capital or a letter outside ASCII, and most names have neither.
    const cased = [...own.filter((path) => CASED.test(path)), ...inProject(casedEntries.map(({ path }) => path))];
    const suspects = new Set(withFolders(cased).map((path) => path.toLowerCase()));
    if (suspects.size === 0) return {};

    const ofInterest = new Set(
      withFolders(own)
        .map((path) => path.toLowerCase())
        .filter((folded) => suspects.has(folded)),
    );
    const tracked = ofInterest.size > 0 ? inProject((await indexListing(repo)).paths) : [];
    const spellings = new Set(withFolders(own.concat(tracked)).filter((path) => ofInterest.has(path.toLowerCase())));
    const clashing = [...groupBy([...spellings], (path) => path.toLowerCase()).values()]
      .filter((same) => same.length > 1)
      .flat();
    return { report: clashing.sort(compareCodePoints).map((path) => `Case-insensitivity conflict found: ${path}`) };
  },
});

function withFolders(paths: string[]): string[] {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (folders.size === folders.add(path.slice(0, end)).size) break;
    }
  }
  return paths.concat([...folders]);
}
