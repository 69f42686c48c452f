// Finds the files that make up a config: its bases, here or in other repositories, and the personal one.

import { statSync } from 'node:fs';
import { dirname, isAbsolute, normalize, resolve } from 'node:path';
import { fsPath } from '../support/bytes.ts';
import { isFile } from '../support/disk.ts';
import { type PrekError, reasonOf } from '../support/errors.ts';
import { displayPath, pathWithin, trueFolder } from '../support/paths.ts';
import { hasAnEnd, RefusedFile } from '../support/read.ts';
import type { KeyPath } from './document.ts';
import { BUNDLED_REPOS, isRelativeRepo } from './names.ts';
import type { Config, RemoteBase } from './schema.ts';
import { type BaseClone, errorAt, type Origin } from './source.ts';

export type LayerFile = Omit<Origin, 'path' | 'inherited'>;

/** One file's own settings. Its hooks and repositories may be incomplete. */
export interface Layer {
  at: LayerFile;
  config: Partial<Config>;
  /** Each item of `extends`, and where it was written. */
  links: { target: string | RemoteBase; path: KeyPath }[];
}

/** An item of `extends` that names another repository. */
export interface BaseRequest {
  url: string;
  rev: string;
  path: string;
  origin: Origin;
}

export interface LayerSources {
  read(at: LayerFile): Promise<Layer>;
  /** Undefined leaves the base out. */
  openBase(request: BaseRequest): Promise<BaseClone | undefined>;
  inWorkTree(file: string): string;
  /** Called for a base that is missing. A temporary checkout gets its submodules and packages only when it needs them. */
  complete?: (() => Promise<void>) | undefined;
}

/** The files in the order in which they apply. One that is reached twice counts once. */
export class LayerStack {
  readonly remotes: (BaseRequest & { clone: BaseClone | undefined })[] = [];
  private readonly byIdentity = new Map<string, Layer>();

  constructor(private readonly sources: LayerSources) {}

  get layers(): Layer[] {
    return [...this.byIdentity.values()];
  }

  /** Puts the layer on top, after whatever it extends. */
  async add(layer: Layer, extending: LayerFile[] = []): Promise<void> {
    if (this.byIdentity.has(this.identityOf(layer.at))) return;
    const trail = [...extending, layer.at];
    await refuseOutsideRepos(layer);
    for (const { target, path } of layer.links) {
      const link = { ...layer.at, path };
      if (typeof target === 'string' && !isFile(resolve(dirname(link.file), target))) await this.sources.complete?.();
      const base = typeof target === 'string' ? await baseAt(link, target) : await this.remoteBase(link, target);
      if (!base) continue;
      const identity = this.identityOf(base);
      const start = trail.findIndex((other) => this.identityOf(other) === identity);
      if (start >= 0) {
        const cycle = [...trail.slice(start), base].map(nameOf).join(' -> ');
        throw await errorAtLink(link, `\`extends\` forms a cycle: ${cycle}`, 'Remove one of these links.');
      }
      if (!this.byIdentity.has(identity)) await this.add(await this.sources.read(base), trail);
    }
    this.byIdentity.set(this.identityOf(layer.at), layer);
  }

  private async remoteBase(origin: Origin, { repo: url, rev, path }: RemoteBase): Promise<LayerFile | undefined> {
    const refuse = (fault: string): Promise<Error> =>
      errorAt(origin, 'path', `cannot extend \`${path}\`: ${fault}`, 'Give a file, from the top of that repository.');
    if (isAbsolute(path) || /^\.\.?([/\\]|$)/.test(normalize(path)))
      throw await refuse('it is not inside its repository');
    await refuseOutsideRepo(origin, url);
    const request = { url, rev, path, origin };
    const clone = await this.sources.openBase(request);
    this.remotes.push({ ...request, clone });
    if (!clone) return undefined;
    const base = { file: resolve(clone.folder, path), clone, ...(origin.isPersonal && { isPersonal: true }) };
    const fault = faultOf(base);
    if (fault) throw await refuse(fault);
    return base;
  }

  /** A commit has many addresses, and a file of a temporary checkout stands for the user's. */
  private identityOf({ file, clone }: LayerFile): string {
    const real = trueFolder(file);
    return clone ? `${clone.commit}:${pathWithin(trueFolder(clone.folder), real)}` : this.sources.inWorkTree(real);
  }
}

/** The store's folders mean nothing to the user. */
export function nameOf({ file, clone }: LayerFile): string {
  return clone ? `${clone.label}:${pathWithin(clone.folder, file)}` : displayPath(file);
}

async function baseAt(link: Origin, name: string): Promise<LayerFile> {
  const { path: _path, ...from } = link;
  const base = { ...from, file: resolve(dirname(link.file), name) };
  const fault = faultOf(base);
  if (!fault) return base;
  const hint = /^[^/\\]{2,}:/.test(name)
    ? 'For a file of another repository, write a table with `repo`, `rev` and `path`.'
    : 'Give a path from the folder of this file.';
  throw await errorAtLink(link, `cannot extend \`${name}\`: ${fault}`, hint);
}

function faultOf({ file, clone }: LayerFile): string | undefined {
  if (clone && leaves(clone, file)) return `it leads out of \`${clone.label}\``;
  try {
    return hasAnEnd(statSync(fsPath(file))) ? undefined : new RefusedFile().message;
  } catch (error) {
    return reasonOf(error);
  }
}

function leaves({ folder }: BaseClone, path: string): boolean {
  const isLinkedOut = trueFolder(path) !== path && pathWithin(trueFolder(folder), trueFolder(path)) === undefined;
  return pathWithin(folder, path) === undefined || isLinkedOut;
}

async function refuseOutsideRepos({ at, config }: Layer): Promise<void> {
  for (const [index, { repo, rev }] of (config.repos ?? []).entries())
    if (rev !== undefined || !BUNDLED_REPOS.includes(repo))
      await refuseOutsideRepo({ ...at, path: ['repos', index] }, repo);
}

async function refuseOutsideRepo(origin: Origin, repo: string): Promise<void> {
  const { file, clone } = origin;
  if (!clone || !isRelativeRepo(repo) || !leaves(clone, resolve(dirname(file), repo))) return;
  const message = `the path \`${repo}\` leads out of \`${clone.label}\``;
  throw await errorAt(origin, 'repo', message, 'A base in another repository must give the whole address.');
}

function errorAtLink(link: Origin, message: string, hint: string): Promise<PrekError> {
  return errorAt({ ...link, path: link.path.slice(0, -1) }, link.path.at(-1) ?? '', message, hint);
}
