import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadManifest } from '../config/load.ts';
import { MANIFEST_FILE, repoAddress } from '../config/names.ts';
import type { HookDefinition } from '../config/schema.ts';
import { errorAt, type Origin } from '../config/source.ts';
import { Mirror, UnknownRevision } from '../git/remote.ts';
import { Semaphore } from '../support/async.ts';
import { digest } from '../support/digest.ts';
import { PrekError } from '../support/errors.ts';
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
  private readonly slots = new Semaphore(PARALLEL_CLONES);

  constructor(private readonly store: Store) {}

  open(request: RepoRequest): Promise<HookRepo> {
    const key = repoKey(request);
    const opening =
      this.opened.get(key) ?? this.slots.run(() => this.clone(key, request)).then((build) => read(key, build));
    this.opened.set(key, opening);
    return opening;
  }

  /** Never uses the network. */
  async openIfCloned(request: RepoRequest): Promise<HookRepo | undefined> {
    const isCloned = await this.store.find({ kind: 'repos', key: repoKey(request), accepts: isWhole });
    return isCloned ? this.open(request) : undefined;
  }

  private clone(key: string, request: RepoRequest): Promise<Build<CloneInfo>> {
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
      if (existsSync(join(folder, MANIFEST_FILE))) return { label, ...found };
      throw await errorAt(
        origin,
        'rev',
        `\`${label}\` has no \`${MANIFEST_FILE}\``,
        'Use a revision that has one committed at its top.',
      );
    };
    return this.store.obtain({ kind: 'repos', key, activity: `cloning ${label}`, accepts: isWhole, make });
  }
}

function repoKey(request: RepoRequest): string {
  return digest([locateRepo(request), request.rev]);
}

export function locateRepo({ url, origin }: Omit<RepoRequest, 'rev'>): string {
  return repoAddress(url, origin.file);
}

function isWhole({ folder, info }: Build<CloneInfo>): boolean {
  return typeof info.commit === 'string' && existsSync(join(folder, MANIFEST_FILE));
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
