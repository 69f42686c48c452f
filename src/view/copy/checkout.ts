// A commit that is not what the user has checked out is judged in a copy.
import { mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { configFormatOf, isPackageManifest } from '../../config/embedded.ts';
import { CONFIG_FILES, PROJECT_FILES } from '../../config/names.ts';
import { readConfigSource } from '../../config/source.ts';
import { indexListing } from '../../git/index-listing.ts';
import { resolveRevision } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { isFile, lstatOrNothing, writeWhole } from '../../support/disk.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { asPrefix, foldersAbove, pathWithin } from '../../support/paths.ts';
import { Scratch } from '../../support/scratch.ts';
import { quoteSome } from '../../support/wording.ts';
import { copy } from '../shelf/disk.ts';
import { discardJournal, prepareJournal } from '../shelf/journal.ts';
import type { JudgedCommit } from '../source.ts';
import { findInstallations, Lender, linkNeighbours, linkOuterModules } from './lend.ts';
import { linkWorkTree, switchTo } from './linked-work-tree.ts';
import type { Loans } from './loans.ts';
import { relocatedVariables } from './relocate.ts';
import { checkOutSubmodules } from './submodules.ts';

/** Has one copy at a time, which serves every ref of its commit. */
export class Checkouts {
  private latest: Checkout | undefined;

  async of(source: Repository, judged: JudgedCommit, treeId: string): Promise<Checkout> {
    const commit = await resolveRevision(source, `${judged.revision}^{commit}`);
    if (!commit || this.latest?.commit !== commit) this.remove();
    this.latest ??= await Checkout.make(source, judged.name, commit);
    await this.latest.show(judged.name, treeId);
    return this.latest;
  }

  remove(): void {
    this.latest?.remove();
    this.latest = undefined;
  }
}

interface Place {
  /** The work tree is made in it. */
  parent: string;
  gitDir: string;
  /** It outlasts the run. */
  isKept?: boolean;
  loans?: Loans;
}

export class Checkout {
  private lending: Promise<void> | undefined;
  private usersPaths: string[] = [];

  private constructor(
    private readonly source: Repository,
    /** What the user called the commit. */
    private name: string,
    readonly commit: string | undefined,
    private readonly linked: Repository,
    readonly remove: () => void,
    private readonly place: Place,
  ) {}

  static async make(source: Repository, name: string, commit: string | undefined): Promise<Checkout> {
    // Not in the git directory, since many tools pass over any path with `.git` in it.
    const scratch = new Scratch();
    const parent = scratch.path('checkout');
    let folder: string | undefined;
    const remove = (): void => {
      scratch.remove();
      if (folder) discardJournal(source, folder);
    };
    try {
      const journal = async () => ({ entries: [] as [], folder: dirname(parent) });
      ({ folder } = await prepareJournal(source, { kind: 'checkout', ...failureOf(name) }, journal));
      return Checkout.at(source, name, commit, { parent, gitDir: join(folder, 'git') }, remove);
    } catch (error) {
      remove();
      throw error instanceof PrekError ? error : refusal(name, error);
    }
  }

  static at(source: Repository, name: string, commit: string | undefined, place: Place, remove: () => void): Checkout {
    mkdirSync(place.parent, { recursive: true });
    const root = join(
      linkOuterModules(source.root, realpathSync.native(place.parent)),
      basename(source.root) || 'work',
    );
    const linked = linkWorkTree(source, root, place.gitDir);
    linkNeighbours(source.root, root);
    return new Checkout(source, name, commit, linked, remove, place);
  }

  get isKept(): boolean {
    return Boolean(this.place.isKept);
  }

  get repo(): Repository {
    return this.linked.refreshed();
  }

  /** Undoes what the hooks of an earlier ref changed. Hooks that ask for the branch get the one that the user named. */
  async show(name: string, tree: string): Promise<void> {
    const { source, commit } = this;
    this.name = name;
    const named = await source.tryGit([
      'rev-parse',
      '--verify',
      '--quiet',
      '--symbolic-full-name',
      '--end-of-options',
      name,
    ]);
    const branch = /^refs\/heads\/.+/.exec(named.stdout.toString())?.[0];
    const isOnBranch = branch && (await resolveRevision(source, branch)) === commit;
    await switchTo(this.linked, { tree, commit, branch: isOnBranch ? branch : undefined }).catch((error: unknown) => {
      throw refusal(name, error);
    });
  }

  /** Adds its submodules and what the user has installed. That takes time, so it waits until something needs them. */
  complete(note: (text: string) => void, signal: AbortSignal | undefined): Promise<void> {
    this.lending ??= this.lend(note, signal).catch((error: unknown) => {
      throw signal?.aborted ? error : refusal(this.name, error);
    });
    return this.lending;
  }

  /** A hook's own variables, with those that keep it from the user's work tree. Call `complete` first. */
  variablesFor(own: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    const { source, linked, usersPaths } = this;
    const isTracked = (path: string): boolean => usersPaths.some((one) => `${one}/`.startsWith(`${path}/`));
    return {
      ...own,
      ...relocatedVariables({ ...linked.env, ...own }, { user: source.root, copy: linked.root }, isTracked),
    };
  }

  /** A commit with no config at all is judged by the user's, which may be untracked. Returns the one that it took. */
  async lendConfig(cwd: string): Promise<string | undefined> {
    const [from, to] = [this.source.root, this.linked.root];
    const here = asPrefix(pathWithin(from, cwd) ?? '');
    const paths = [here, ...foldersAbove(here)].flatMap((prefix) => PROJECT_FILES.map((name) => prefix + name));
    const isConfig = (file: string): boolean => isFile(file) && configFormatOf(file) === 'prek';
    if (paths.some((path) => isConfig(join(to, path)))) return undefined;
    const own = paths.find((path) => isConfig(join(from, path)));
    if (own === undefined) return undefined;
    if (!isPackageManifest(own)) copy(realpathSync(join(from, own)), join(to, own));
    else {
      // The rest of the user's manifest is no part of that commit.
      const { value } = (await readConfigSource(join(from, own))).document;
      writeWhole(join(to, dirname(own), CONFIG_FILES[0]), (await import('smol-toml')).stringify(value));
    }
    return own;
  }

  private async lend(note: (text: string) => void, signal: AbortSignal | undefined): Promise<void> {
    const top = { source: this.source, copy: this.linked };
    this.usersPaths = (await indexListing(top.source)).paths;
    const { loans } = this.place;
    const tracked = new Set(
      loans && (await indexListing(this.repo)).paths.flatMap((path) => [`${path}/`, ...foldersAbove(path)]),
    );
    // This commit may have files of its own where an earlier one got an installation.
    for (const path of loans?.paths ?? []) if (tracked.has(`${path}/`)) loans?.forget(path);
    const lent = new Set(loans?.paths);
    const paths: string[] = [];
    for (const { source, copy } of [top, ...(await checkOutSubmodules(top))]) {
      if (source !== top.source && !lstatOrNothing(join(source.root, '.git'))) continue;
      const prefix = asPrefix(pathWithin(top.source.root, source.root) ?? '');
      const isLent = (path: string): boolean => lent.has(prefix + path);
      for (const path of await findInstallations(source, copy.root, isLent)) paths.push(prefix + path);
    }
    const roots = { user: top.source.root, copy: top.copy.root };
    const lend = async (some: string[]): Promise<void> => {
      if (some.length > 0) note(`Copying ${quoteSome(some, 3)} for \`${this.name}\`, which is not checked out`);
      const lender = new Lender(roots, signal);
      for (const path of some) await lender.lend(path);
    };
    await (loans ? loans.renew(paths, roots, lend) : lend(paths));
  }
}

function failureOf(name: string): { purpose: string; hint: string } {
  return {
    purpose: `check out \`${name}\``,
    hint: `It needs room in \`${tmpdir()}\`, or wherever TMPDIR points. A commit that you have checked out needs no copy.`,
  };
}

function refusal(name: string, error: unknown): PrekError {
  const { purpose, hint } = failureOf(name);
  return new PrekError(`could not ${purpose}: ${reasonOf(error)}`, { hint: (error as PrekError).hint ?? hint });
}
