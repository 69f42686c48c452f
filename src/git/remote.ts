// Git calls about other repositories than the user's own.
import { existsSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { Semaphore } from '../support/async.ts';
import { PrekError } from '../support/errors.ts';
import { type ToolResult, tryTool } from '../support/tool.ts';

const SETTINGS = [
  `core.hooksPath=${devNull}`,
  'core.fsmonitor=false',
  'core.autocrlf=false',
  'core.longpaths=true',
  'gc.auto=0',
  'maintenance.auto=false',
];
const prompts = new Semaphore(1);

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
    await mirror.git(['init', '--quiet', '--template=', '.']);
    await mirror.git(['remote', 'add', '--', 'origin', url]);
    return mirror;
  }

  /** Fetches run side by side, so git may ask for a password only on a second try, one at a time. */
  async tryGit(args: string[], input?: string): Promise<ToolResult> {
    const argv = ['git', ...SETTINGS.flatMap((setting) => ['-c', setting]), ...args];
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
  async checkOut(rev: string): Promise<{ commit: string; isBranch: boolean }> {
    const found = (await this.fetchShallow(rev)) ?? (await this.fetchWhole(rev));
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

  private async fetchShallow(rev: string): Promise<{ commit: string; isBranch: boolean } | undefined> {
    if (!(await this.tryGit(['fetch', '--quiet', '--depth=1', '--', 'origin', rev])).ok) return undefined;
    const commit = await this.resolve('FETCH_HEAD');
    const description = readFileSync(join(this.folder, '.git', 'FETCH_HEAD'), 'utf8').split('\t')[2] ?? '';
    // Build tools that take the version from git need to see the tag.
    if (commit && description.startsWith('tag ')) await this.tryGit(['update-ref', `refs/tags/${rev}`, 'FETCH_HEAD']);
    return commit ? { commit, isBranch: description.startsWith('branch ') } : undefined;
  }

  private async fetchWhole(rev: string): Promise<{ commit: string; isBranch: boolean }> {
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
