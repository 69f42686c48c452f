import { join } from 'node:path';
import type { BaseRequest } from '../config/layers.ts';
import { loadManifest } from '../config/load.ts';
import { MANIFEST_FILE, repoAddress } from '../config/names.ts';
import type { HookDefinition } from '../config/schema.ts';
import { type BaseClone, errorAt, type Origin } from '../config/source.ts';
import { Mirror, UnknownRevision } from '../git/remote.ts';
import { Semaphore } from '../support/async.ts';
import { digest } from '../support/digest.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { redact } from '../support/redact.ts';
import { didYouMean } from '../support/suggest.ts';
import { quoteAll } from '../support/wording.ts';
import type { Build, Store } from './store.ts';

const PARALLEL_CLONES = 6;
const NAMES_TO_SHOW = 8;

/** A `repos` entry of a config. */
export interface RepoRequest {
  url: string;
  rev: string;
  origin: Origin;
}

export interface HookRepo {
  key: string;
  folder: string;
  commit: string;
  isBranch: boolean;
  definitions: HookDefinition[];
}

interface CloneInfo {
  label: string;
  commit: string;
  isBranch: boolean;
}

/** Clones each repository once, however many projects name it. */
export class HookRepos {
  private readonly opened = new Map<string, Promise<HookRepo>>();
  private readonly bases = new Map<string, Promise<Build<CloneInfo>>>();
  private readonly slots = new Semaphore(PARALLEL_CLONES);

  constructor(private readonly store: Store) {}

  open(request: RepoRequest): Promise<HookRepo> {
    const key = repoKey(request);
    const cloning = this.opened.get(key) ?? this.slots.run(() => this.clone(request)).then((build) => read(key, build));
    this.opened.set(key, cloning);
    return cloning;
  }

  /** Never uses the network. */
  async openIfCloned(request: RepoRequest): Promise<HookRepo | undefined> {
    const isCloned = await this.store.find({ kind: 'repos', key: repoKey(request), accepts: holds(MANIFEST_FILE) });
    return isCloned ? this.open(request) : undefined;
  }

  /** The clone that holds a base config. It needs no manifest. */
  async openBase(request: BaseRequest, warn: Warn): Promise<BaseClone> {
    const key = `${repoKey(request)} ${request.path}`;
    const cloning = this.bases.get(key) ?? this.clone(request, request.path);
    this.bases.set(key, cloning);
    const build = await cloning;
    if (isUnwarnedBranch(build.info, request)) warn(await branchWarning(request));
    return asBase(build);
  }

  /** Never uses the network. */
  async findBase(request: BaseRequest): Promise<BaseClone | undefined> {
    const build = await this.store.find({ kind: 'repos', key: repoKey(request), accepts: holds(request.path) });
    return build && asBase(build);
  }

  private clone(request: RepoRequest, basePath?: string): Promise<Build<CloneInfo>> {
    const accepts = holds(basePath ?? MANIFEST_FILE);
    const { url, rev, origin } = request;
    const label = `${redact(url)}@${rev}`;
    const make = async (folder: string): Promise<CloneInfo> => {
      const found = await Mirror.create(folder, locateRepo(request), this.store.options.signal)
        .then((mirror) => mirror.checkOut(rev))
        .catch(async (error: unknown) => {
          if (error instanceof UnknownRevision)
            throw await errorAt(
              origin,
              'rev',
              `\`${url}\` has no revision \`${rev}\``,
              await listRevisions(rev, error),
            );
          if (!(error instanceof PrekError)) throw error;
          throw await errorAt(
            origin,
            'repo',
            `cannot clone \`${url}\`:\n${error.message}`,
            'Check the address, your network and your git credentials.',
          );
        });
      const info = { label, ...found };
      if (accepts({ folder, info })) return info;
      if (basePath !== undefined) {
        const hint = 'Give a file that this revision has, from the top of that repository.';
        throw await errorAt(origin, 'path', `\`${label}\` has no \`${basePath}\``, hint);
      }
      throw await errorAt(
        origin,
        'rev',
        `\`${label}\` has no \`${MANIFEST_FILE}\``,
        'Use a revision that has one committed at its top.',
      );
    };
    return this.store.obtain({ kind: 'repos', key: repoKey(request), activity: `cloning ${label}`, accepts, make });
  }
}

function repoKey(request: RepoRequest): string {
  return digest([locateRepo(request), request.rev]);
}

export function locateRepo({ url, origin }: Omit<RepoRequest, 'rev'>): string {
  return repoAddress(url, origin.file);
}

/** The config's own check has already warned of a name without a dot, and a base's pins are its owner's to mend. */
export function isUnwarnedBranch({ isBranch }: { isBranch: boolean }, { rev, origin }: RepoRequest): boolean {
  return isBranch && rev.includes('.') && !origin.clone;
}

export async function branchWarning({ rev, origin }: RepoRequest): Promise<Diagnostic> {
  const message = `\`${rev}\` is a branch, and is fetched only once`;
  const { location, hint } = await errorAt(origin, 'rev', message, 'Use a tag or a commit.');
  return { message, location, hint, kind: 'mutable-rev' };
}

function holds(path: string): (build: Build<CloneInfo>) => boolean {
  return ({ folder, info }) => typeof info.commit === 'string' && lstatOrNothing(join(folder, path)) !== undefined;
}

function asBase({ folder, info: { label, commit } }: Build<CloneInfo>): BaseClone {
  return { label, folder, commit };
}

async function read(key: string, { folder, info }: Build<CloneInfo>): Promise<HookRepo> {
  // Its unknown keys are nothing that the user could mend.
  const definitions = await loadManifest(join(folder, MANIFEST_FILE), () => {}).catch((error: unknown) => {
    throw error instanceof PrekError
      ? new PrekError(`in the manifest of \`${info.label}\`: ${error.message}`, error)
      : error;
  });
  return { key, folder, commit: info.commit, isBranch: info.isBranch, definitions };
}

async function listRevisions(rev: string, { known: { tags, branches } }: UnknownRevision): Promise<string> {
  const [noun, names] = tags.length > 0 ? ['newest tags', tags] : ['branches', branches];
  const existing =
    names.length > 0 ? `Its ${noun} are ${quoteAll(names.slice(0, NAMES_TO_SHOW))}.` : 'It has no commits.';
  return [await didYouMean(rev, tags), existing].filter(Boolean).join(' ');
}
