// Git calls about other repositories than the user's own.
import { existsSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { type ToolResult, tryTool } from '../process/tool.ts';
import { Semaphore } from '../support/async.ts';
import { removeTree } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';

const SETTINGS = [
  `core.hooksPath=${devNull}`,
  'core.fsmonitor=false',
  'core.autocrlf=false',
  'core.longpaths=true',
  'gc.auto=0',
  'maintenance.auto=false',
];
const SHA256_REF = /^[\da-f]{64}\t/;
const prompts = new Semaphore(1);

interface Fetched {
  commit: string;
  isBranch: boolean;
}

export class UnknownRevision extends Error {
  constructor(readonly known: { tags: string[]; branches: string[] }) {
    super('unknown revision');
  }
}

/** A folder in which we keep a copy of someone else's repository. */
export class Mirror {
  constructor(
    readonly folder: string,
    private readonly signal: AbortSignal | undefined,
  ) {}

  static async create(folder: string, url: string, signal: AbortSignal | undefined): Promise<Mirror> {
    const mirror = new Mirror(folder, signal);
    await mirror.init(url, 'sha1');
    return mirror;
  }

  /** Fetches run side by side, so git may ask for a password only on a second try, one at a time. */
  async tryGit(args: string[], input?: string): Promise<ToolResult> {
    // Under `safe.bareRepository=explicit`, git uses a bare repository only when it is told to.
    const isBare = existsSync(join(this.folder, 'HEAD')) && !existsSync(join(this.folder, '.git'));
    const argv = ['git', ...(isBare ? ['--bare'] : []), ...SETTINGS.flatMap((setting) => ['-c', setting]), ...args];
    const options = { cwd: this.folder, signal: this.signal, ...(input !== undefined && { input }) };
    const silent = await tryTool(argv, { ...options, env: { GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C' } });
    const mayAsk = process.stderr.isTTY && process.env.GIT_TERMINAL_PROMPT === undefined;
    return !silent.ok && mayAsk && silent.output.includes('terminal prompts disabled')
      ? prompts.run(() => tryTool(argv, options))
      : silent;
  }

  async git(args: string[], input?: string): Promise<string> {
    const { ok, stdout, output } = await this.tryGit(args, input);
    if (!ok) throw new PrekError(output);
    return stdout;
  }

  async resolve(revision: string): Promise<string | undefined> {
    const { ok, stdout } = await this.tryGit([
      'rev-parse',
      '--quiet',
      '--verify',
      '--end-of-options',
      `${revision}^{commit}`,
    ]);
    return ok ? stdout.trim() : undefined;
  }

  /** Checks out `rev` with its submodules, fetching as little as the server allows. */
  async checkOut(rev: string): Promise<Fetched> {
    const found = (await this.fetchShallow(rev)) ?? (await this.fetchAsSha256(rev)) ?? (await this.fetchWhole(rev));
    await this.git(['checkout', '--quiet', '--detach', found.commit]);
    if (!existsSync(join(this.folder, '.gitmodules'))) return found;
    const submodules = ['submodule', 'update', '--quiet', '--init', '--recursive'];
    if (!(await this.tryGit([...submodules, '--depth=1'])).ok) {
      await this.tryGit([
        'submodule',
        'foreach',
        '--recursive',
        'git fetch --unshallow origin "+refs/heads/*:refs/remotes/origin/*" || true',
      ]);
      await this.git([...submodules, '--force']);
    }
    return found;
  }

  /** Git fetches only between repositories with the same hash, so the user's default for new ones must play no part. */
  private async init(url: string, hash: 'sha1' | 'sha256'): Promise<void> {
    await this.git(['init', '--quiet', '--template=', `--object-format=${hash}`, '.']);
    await this.git(['remote', 'add', '--', 'origin', url]);
  }

  /** Starts again if the origin uses SHA-256. Asking only after a failure spares most clones a round trip. */
  private async fetchAsSha256(rev: string): Promise<Fetched | undefined> {
    if (!SHA256_REF.test(await this.git(['ls-remote', 'origin']))) return undefined;
    const url = await this.git(['config', '--local', '--null', 'remote.origin.url']);
    removeTree(join(this.folder, '.git'));
    await this.init(url.slice(0, -1), 'sha256');
    return this.fetchShallow(rev);
  }

  private async fetchShallow(rev: string): Promise<Fetched | undefined> {
    if (!(await this.tryGit(['fetch', '--quiet', '--depth=1', '--', 'origin', rev])).ok) return undefined;
    const commit = await this.resolve('FETCH_HEAD');
    const description = readFileSync(join(this.folder, '.git', 'FETCH_HEAD'), 'utf8').split('\t')[2] ?? '';
    // Build tools that take the version from git need to see the tag.
    if (commit && description.startsWith('tag ')) await this.tryGit(['update-ref', `refs/tags/${rev}`, 'FETCH_HEAD']);
    return commit ? { commit, isBranch: description.startsWith('branch ') } : undefined;
  }

  private async fetchWhole(rev: string): Promise<Fetched> {
    await this.git(['fetch', '--quiet', '--tags', 'origin']);
    const fixed = await this.resolve(rev);
    const commit = fixed ?? (await this.resolve(`origin/${rev}`));
    if (commit) return { commit, isBranch: fixed === undefined };
    const list = async (pattern: string, depth: number): Promise<string[]> =>
      (await this.git(['for-each-ref', '--sort=-version:refname', `--format=%(refname:lstrip=${depth})`, pattern]))
        .split('\n')
        .filter(Boolean);
    throw new UnknownRevision({ tags: await list('refs/tags', 2), branches: await list('refs/remotes', 3) });
  }
}
