import { indexEntries, stagedChanges } from '../../git/listings.ts';
import { defineBuiltin } from '../builtin.ts';
import { compareCodePoints } from '../kit/order.ts';

export const checkCaseConflict = defineBuiltin({
  id: 'check-case-conflict',
  name: 'check for case conflicts',
  description: 'Checks for files that would conflict in case-insensitive filesystems.',

  async survey(_, { repo, prefix, files }) {
    const [entries, staged] = await Promise.all([indexEntries(repo), stagedChanges(repo)]);
    const inProject = (items: { path: string }[]): string[] =>
      items.filter(({ path }) => path.startsWith(prefix)).map(({ path }) => path.slice(prefix.length));

    // Only a clash that involves one of the hook's files, an added file, or a folder of theirs counts.
    const firstSpelling = new Map<string, string>();
    const clashing = new Set<string>();
    const visit = (paths: string[], isOfInterest: boolean): void => {
      for (const path of withFolders(paths)) {
        const folded = path.toLowerCase();
        const first = firstSpelling.get(folded);
        if (first === undefined && isOfInterest) firstSpelling.set(folded, path);
        if (first !== undefined && first !== path) clashing.add(first).add(path);
      }
    };
    visit([...files, ...inProject(staged.filter(({ status }) => status === 'A'))], true);
    visit(inProject(entries), false);
    return {
      report: [...clashing].sort(compareCodePoints).map((path) => `Case-insensitivity conflict found: ${path}`),
    };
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
