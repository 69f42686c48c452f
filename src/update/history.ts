import { mkdirSync } from 'node:fs';
import { normalize } from 'node:path';
import { loadManifest } from '../config/load.ts';
import { MANIFEST_FILE } from '../config/names.ts';
import { Mirror } from '../git/remote.ts';
import { PrekError } from '../support/errors.ts';
import { toPosix } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Pin, Tag } from './choose.ts';

/** A repository's history, fetched without file contents where the server allows that. */
export class History {
  private constructor(
    private readonly mirror: Mirror,
    private readonly scratch: Scratch,
    readonly tags: Tag[],
  ) {}

  static async fetch(url: string, scratch: Scratch, signal: AbortSignal | undefined): Promise<History> {
    const folder = scratch.path('history');
    mkdirSync(folder);
    const mirror = new Mirror(folder, signal);
    await mirror.git(['clone', '--quiet', '--bare', '--template=', '--filter=blob:none', '--', url, '.']);
    const format = '%(refname:lstrip=2) %(creatordate:unix) %(objecttype) %(objectname) %(*objecttype) %(*objectname)';
    const tags: Tag[] = [];
    for (const line of (await mirror.git(['for-each-ref', `--format=${format}`, 'refs/tags'])).split('\n')) {
      const [name = '', seconds, ...objects] = line.trim().split(' ');
      const [type, id] = objects.slice(-2);
      const commit = type === 'tag' ? await mirror.resolve(`refs/tags/${name}`) : type === 'commit' && id;
      if (commit) tags.push({ name, commit, date: Number(seconds) * 1000 });
    }
    return new History(mirror, scratch, tags);
  }

  async pin(rev: string): Promise<Pin> {
    const tagged = this.tags.find(({ name }) => name === rev)?.commit;
    const commit = tagged ?? (await this.mirror.resolve(rev));
    const isFixed = commit !== undefined && (tagged !== undefined || commit.startsWith(rev.toLowerCase()));
    const merged = isFixed
      ? await this.mirror.git(['for-each-ref', `--merged=${commit}`, '--format=%(refname:lstrip=2)', 'refs/tags'])
      : '';
    return { rev, commit, history: new Set(merged.split('\n')) };
  }

  async head(): Promise<string> {
    const commit = await this.mirror.resolve('HEAD');
    if (!commit) throw new PrekError('it has no default branch');
    return commit;
  }

  /** A host may serve a commit that exists only in someone's fork. */
  async isOnSomeRef(commit: string | undefined): Promise<boolean> {
    return (
      commit !== undefined && (await this.mirror.git(['for-each-ref', '--count=1', `--contains=${commit}`])) !== ''
    );
  }

  /** A symlink counts if it leads to a file of the repository. */
  async hasFile(commit: string, path: string): Promise<boolean> {
    const query = `${commit}:${toPosix(normalize(path))}\n`;
    const answer = await this.mirror.git(['cat-file', '--batch-check=%(objecttype)', '--follow-symlinks'], query);
    return answer.trim() === 'blob';
  }

  async hookIds(commit: string): Promise<string[]> {
    const { ok, stdout } = await this.mirror.tryGit(['cat-file', 'blob', `${commit}:${MANIFEST_FILE}`]);
    if (!ok) throw new PrekError(`it has no \`${MANIFEST_FILE}\` there`);
    return (await loadManifest(this.scratch.write(MANIFEST_FILE, stdout), () => {})).map(({ id }) => id);
  }
}
