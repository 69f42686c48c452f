import { posix } from 'node:path';
import { indexListing, searchIndex } from '../../git/index-listing.ts';
import { addedFiles, type Change, stagedChanges } from '../../git/listings.ts';
import { groupBy } from '../../support/collections.ts';
import { defineBuiltin, type Scope } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { compareCodePoints } from '../kit/order.ts';

const CASED = /[A-Z\x80-\uffff]/;
const CASED_REST = new RegExp(`(?<!\0)${CASED.source}[^\0]*`, 'g');

export const checkCaseConflict = defineBuiltin({
  id: 'check-case-conflict',
  name: 'check for case conflicts',
  description: 'Fails on paths that differ only by case.',
  comparesItsFiles: true,

  async check(_, scope) {
    const [staged, cased] = await Promise.all([stagedChanges(scope.repo), searchIndex(scope.repo, CASED_REST)]);
    const fresh = staged.filter(({ status }) => status === 'A');
    if ((await clashes(scope, fresh, cased)).length === 0) return {};
    // Only now is it worth asking git which of them were merely renamed.
    const clashing = await clashes(scope, await addedFiles(scope.repo), cased);
    const message = 'Case-insensitivity conflict found';
    return {
      report: clashing.sort(compareCodePoints).map((path) => aboutFile(path, message, { text: `${message}: ${path}` })),
    };
  },
});

/** Only a clash that involves one of the hook's files, an added file, or a folder of theirs counts. */
async function clashes({ repo, prefix, files }: Scope, added: Change[], casedInIndex: string[]): Promise<string[]> {
  const inProject = (paths: string[]): string[] =>
    prefix ? paths.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : [])) : paths;
  const addedPaths = added.map(({ path }) => path);
  // Given no files, it covers what is added anywhere, even from a nested project.
  const own =
    files.length > 0
      ? files.concat(inProject(addedPaths))
      : addedPaths.map((path) => posix.relative(`/${prefix}`, `/${path}`));
  // Of two names that clash, at least one has a capital or a letter outside ASCII, and most names have neither.
  const cased = [...own.filter((path) => CASED.test(path)), ...inProject(casedInIndex)];
  const suspects = new Set(withFolders(cased).map((path) => path.toLowerCase()));
  if (suspects.size === 0) return [];

  const ofInterest = new Set(
    withFolders(own)
      .map((path) => path.toLowerCase())
      .filter((folded) => suspects.has(folded)),
  );
  const tracked = ofInterest.size > 0 ? inProject((await indexListing(repo)).paths) : [];
  const spellings = new Set(withFolders(own.concat(tracked)).filter((path) => ofInterest.has(path.toLowerCase())));
  return [...groupBy([...spellings], (path) => path.toLowerCase()).values()].filter((same) => same.length > 1).flat();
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
