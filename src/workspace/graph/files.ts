// The files that the graph is read from: those of the judged tree, and those from before its changes.
import { join, posix } from 'node:path';
import { ECOSYSTEMS } from '../../ecosystems/ecosystems.ts';
import { TSCONFIG } from '../../ecosystems/names.ts';
import type { Manifests } from '../../ecosystems/package.ts';
import { readBlobs } from '../../git/content.ts';
import { matchingLines } from '../../git/grep.ts';
import { indexByPath, searchIndex } from '../../git/index-listing.ts';
import type { Change } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { bytesOrNothing, statOrNothing } from '../../support/disk.ts';
import { hasAnEnd } from '../../support/read.ts';
import type { Rules } from '../../view/rules.ts';

type Contents = Map<string, Buffer | undefined>;

const NAMES = ECOSYSTEMS.flatMap(({ names }) => names);

export class GraphFiles implements Manifests {
  private constructor(
    private readonly repo: Repository,
    readonly paths: string[],
    /** It grows by the other files that the readers ask for. */
    private readonly contents: Contents,
  ) {}

  static async of(repo: Repository, rules: Rules): Promise<GraphFiles> {
    const tsconfigs = (await searchIndex(repo, /[tj]sconfig/g)).filter((path) => TSCONFIG.test(path));
    const paths = await rules.list(repo, [...new Set([...NAMES, ...tsconfigs.map((path) => posix.basename(path))])]);
    return new GraphFiles(repo, paths.toSorted(), await readFiles(repo, paths));
  }

  /** Undefined if the changes replace no file that has been read, or that would be. */
  async before(changes: Change[]): Promise<GraphFiles | undefined> {
    const isListed = (path: string): boolean => NAMES.includes(posix.basename(path)) || TSCONFIG.test(path);
    const replaced = changes.filter(
      ({ path, status }) => status !== 'A' && (isListed(path) || this.contents.has(path)),
    );
    if (replaced.length === 0) return undefined;
    const blobs = await readBlobs(
      this.repo,
      replaced.map(({ oldId }) => oldId),
    );
    const paths = new Set([...this.paths, ...replaced.map(({ path }) => path).filter(isListed)]);
    const contents: Contents = new Map([...this.contents, ...replaced.map(({ path }, i) => [path, blobs[i]] as const)]);
    return new GraphFiles(this.repo, [...paths].sort(), contents);
  }

  read = (path: string): Buffer | undefined => this.contents.get(path);

  readOther = async (path: string): Promise<Buffer | undefined> => {
    if (!this.contents.has(path)) this.contents.set(path, (await readFiles(this.repo, [path])).get(path));
    return this.contents.get(path);
  };

  kindOf = (path: string): 'file' | 'folder' | undefined => {
    const stats = statOrNothing(join(this.repo.root, path));
    return stats && (stats.isDirectory() ? 'folder' : 'file');
  };

  search = (glob: string, pattern: string): Promise<Map<string, string[]>> => matchingLines(this.repo, glob, pattern);
}

/** What a sparse checkout lacks comes from the index. */
async function readFiles(repo: Repository, paths: string[]): Promise<Contents> {
  const contents: Contents = new Map(paths.map((path) => [path, bytesOrNothing(join(repo.root, path))]));
  const lacking = paths.filter((path) => !contents.get(path) && !isSpecial(join(repo.root, path)));
  const indexed = lacking.length > 0 ? await indexByPath(repo) : undefined;
  const entries = lacking.flatMap((path) => indexed?.get(path) ?? []);
  const blobs = await readBlobs(
    repo,
    entries.map(({ id }) => id),
  );
  for (const [i, { path }] of entries.entries()) contents.set(path, blobs[i]);
  return contents;
}

function isSpecial(file: string): boolean {
  const stats = statOrNothing(file);
  return stats !== undefined && !hasAnEnd(stats);
}
