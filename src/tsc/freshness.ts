// Whether a package's sources are what they were when something else built its declarations.
import { dirname, join } from 'node:path';
import { indexListing } from '../git/index-listing.ts';
import { stagedChanges, touchedFiles, untrackedFiles } from '../git/listings.ts';
import { walk } from '../inputs/walk.ts';
import { digest, hashOf } from '../support/digest.ts';
import { bytesOrNothing, jsonOrNothing, namesIn, statOrNothing, writeWhole } from '../support/disk.ts';
import { asPrefix, pathWithin, upward } from '../support/paths.ts';
import { hasEmitted } from './build-info.ts';
import { membersNeededBy, packageOf } from './packages.ts';
import { inDependencyOrder, SOURCE } from './projects.ts';
import type { Session } from './session.ts';

/** What no declaration is made from: prose, tests, and the settings of other tools. */
const NO_SOURCE = /(\.(md|snap)|\.(test|test-d|spec|stories)\.\w+)$|(^|\/)(__tests__\/|\.[^/]*$|LICEN[CS]E)/;
const DECLARATION_OR_MAP = /\.d\.[cm]?ts(\.map)?$/;

/** The sources that a build was found to match. A later checkout or stash gives them new times, but not new content. */
interface Match {
  builtAt: number;
  hashes: Record<string, string>;
}

/** A source that has changed or gone since `outputs` were written. They count from the top of the work tree, as it does. */
export async function changeSinceBuild(
  session: Session,
  folder: string,
  outputs: string[],
): Promise<string | undefined> {
  const { repo, state } = session;
  const { root } = repo;
  const builtAt = Math.min(...outputs.map((output) => timeOfBuild(root, folder, output)));
  const record = join(state, `build-${digest(outputs)}.json`);
  const match = jsonOrNothing<Match>(record);
  const known = new Map(match?.builtAt === builtAt ? Object.entries(match.hashes) : []);

  const [{ paths: tracked }, untracked, staged, touched] = await Promise.all([
    indexListing(repo),
    untrackedFiles(repo),
    stagedChanges(repo),
    touchedFiles(repo),
  ]);
  const edited = new Set([...staged, ...touched].map(({ path }) => path));
  const drafts = new Set(untracked.filter((path) => SOURCE.test(path)));
  const sources = [...new Set([...tracked, ...edited, ...drafts, ...known.keys()])].filter(sourceTest(session, folder));
  const hashes = new Map(
    sources.map((path) => [path, hashOf('sha1', bytesOrNothing(join(root, path)) ?? 'missing', 'hex')]),
  );
  const changedAt = (path: string): number => {
    const stats = upward(join(root, path)).map(statOrNothing).find(Boolean);
    // An edit may have kept an old time, as `mv` does.
    return Math.max(stats?.mtimeMs ?? 0, edited.has(path) || drafts.has(path) ? (stats?.ctimeMs ?? 0) : 0);
  };
  const change = sources.find((path) =>
    known.has(path) ? known.get(path) !== hashes.get(path) : changedAt(path) > builtAt,
  );
  // A commit hides the untracked files, and that is no change.
  const lasting = [...hashes].filter(([path]) => !drafts.has(path));
  if (!change) writeWhole(record, JSON.stringify({ builtAt, hashes: Object.fromEntries(lasting) }));
  return change;
}

/** An incremental build leaves the declarations that have not changed, but notes in its state that it ran. */
function timeOfBuild(root: string, folder: string, output: string): number {
  const declarations = walk(root, [output]).files.filter((path) => DECLARATION_OR_MAP.test(path));
  const places = [folder, join(root, output), dirname(join(root, output))];
  const states = places.flatMap((one) =>
    namesIn(one).flatMap((name) => (name.endsWith('.tsbuildinfo') ? join(one, name) : [])),
  );
  const files = [...declarations.map((path) => join(root, path)), ...states.filter(hasEmitted)];
  return files.reduce((latest, file) => Math.max(latest, statOrNothing(file)?.mtimeMs ?? 0), 0);
}

/** Its dependencies count too, since a bundler may copy their types. */
function sourceTest({ repo: { root }, directory }: Session, folder: string): (path: string) => boolean {
  const own = packageOf(root, directory);
  const packages = inDependencyOrder([folder], (one) =>
    membersNeededBy(root, one).filter((other) => other !== own && other !== root),
  );
  const prefixes = packages.map((one) => asPrefix(pathWithin(root, one) ?? ''));
  return (path) => prefixes.some((prefix) => path.startsWith(prefix) && !NO_SOURCE.test(path.slice(prefix.length)));
}
