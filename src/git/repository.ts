import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { decodeBytes } from '../support/bytes.ts';
import { isOlder, statOrNothing } from '../support/disk.ts';
import { NothingToRun, PrekError } from '../support/errors.ts';
import { runTogether } from './batch.ts';
import { type GitOptions, type GitResult, runGit, tryGit } from './command.ts';
import { type Layout, plainLayout } from './plain-layout.ts';
import type { Query } from './queries.ts';

type CallOptions = Partial<GitOptions>;

/** What git has said about one version of the index file. */
interface IndexAnswers {
  /** None of them is older than this. */
  askedAt: number;
  stats: Stats | undefined;
  answers: Map<string, Promise<unknown>>;
}

/** A repository at one moment: git is asked each query once. In a run, the view says when that moment is over. */
export class Repository {
  /** No remembered answer is older than this. */
  readonly askedAt = Date.now();
  private readonly answers = new Map<string, Promise<unknown>>();
  private index: IndexAnswers;
  private readonly prefetched = new Map<string, Promise<Buffer | undefined>>();

  constructor(
    /** The top of the work tree. */
    readonly root: string,
    /** This work tree's own git directory. */
    readonly gitDir: string,
    /** The git directory that all linked work trees share. */
    readonly commonDir: string,
    /** An environment in which git finds this repository and its index from any folder of the work tree. */
    readonly env: NodeJS.ProcessEnv,
    private readonly defaults: CallOptions = {},
  ) {
    this.index = { askedAt: this.askedAt, stats: statOrNothing(this.indexPath), answers: new Map() };
  }

  /** The same repository as it is now. Answers about the index alone are kept if that file has not been written. */
  refreshed(): Repository {
    const now = new Repository(this.root, this.gitDir, this.commonDir, this.env, this.defaults);
    const [before, after] = [this.index.stats, now.index.stats];
    if (isOlder(after, this.index.askedAt) && after?.ctimeMs === before?.ctimeMs && after?.ino === before?.ino)
      now.index = this.index;
    return now;
  }

  /** Whether the index is sure not to have been written since `earlier`, from which this one was refreshed. */
  hasIndexOf(earlier: Repository): boolean {
    return this.index === earlier.index;
  }

  get indexAskedAt(): number {
    return this.index.askedAt;
  }

  withIndex(file: string, defaults: CallOptions = {}): Repository {
    return new Repository(this.root, this.gitDir, this.commonDir, { ...this.env, GIT_INDEX_FILE: file }, defaults);
  }

  git(args: string[], options: CallOptions = {}): Promise<Buffer> {
    return runGit(args, this.complete(options));
  }

  tryGit(args: string[], options: CallOptions = {}): Promise<GitResult> {
    return tryGit(args, this.complete(options));
  }

  /** Starts on queries that will be needed soon. `ask` then finds their answers ready. */
  prefetch(queries: Query[]): void {
    const answers = runTogether(queries, this.root, this.complete({}).env, this.gitDir);
    for (const [i, answer] of answers.entries()) this.prefetched.set(JSON.stringify(queries[i]), answer);
  }

  async ask(query: Query): Promise<Buffer> {
    const prefetched = this.prefetched.get(JSON.stringify(query));
    return (prefetched && (await prefetched)) || this.git(query.args, { env: query.env ?? {} });
  }

  get indexPath(): string {
    return this.env.GIT_INDEX_FILE ?? join(this.gitDir, 'index');
  }

  remember<T>(query: string, ask: () => Promise<T>): Promise<T> {
    return rememberIn(this.answers, query, ask);
  }

  /** For an answer that depends on the index alone. */
  rememberOfIndex<T>(query: string, ask: () => Promise<T>): Promise<T> {
    return rememberIn(this.index.answers, query, ask);
  }

  private complete({ cwd = this.root, env, ...rest }: CallOptions): GitOptions {
    return { ...this.defaults, ...rest, cwd, env: { ...this.env, ...PATHSPEC_DEFAULTS, ...env } };
  }
}

function rememberIn<T>(answers: Map<string, Promise<unknown>>, query: string, ask: () => Promise<T>): Promise<T> {
  let answer = answers.get(query);
  if (!answer) {
    answer = ask();
    // A failure is not remembered. A query asked ahead of need may also never be awaited.
    answer.catch(() => answers.delete(query));
    answers.set(query, answer);
  }
  return answer as Promise<T>;
}

// `git --literal-pathspecs commit` and its kin export these, and they would change what our own pathspecs mean.
const PATHSPEC_DEFAULTS = Object.fromEntries(
  ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'].map((kind) => [`GIT_${kind}_PATHSPECS`, undefined]),
);

/** `startedIn` is where the process began: git's own variables are relative to it, whatever `--cd` did since. */
export async function openRepository(cwd: string, startedIn: string = cwd): Promise<Repository> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  return openPlainRepository(cwd) ?? repositoryAt(await askLayout(GIT_DIR || GIT_WORK_TREE ? startedIn : cwd));
}

/** Undefined unless it can be found without starting git. */
export function openPlainRepository(cwd: string): Repository | undefined {
  const layout = plainLayout(cwd);
  return layout && repositoryAt(layout);
}

function repositoryAt({ root, gitDir, commonDir }: Layout): Repository {
  const env = { ...process.env };
  // A hook's git would use this index in any other repository too, so it is named only if git would not find it.
  const index = env.GIT_INDEX_FILE && resolve(root, env.GIT_INDEX_FILE);
  env.GIT_INDEX_FILE = index && !(basename(index) === 'index' && pointsAt(dirname(index), gitDir)) ? index : undefined;
  if (env.GIT_DIR || env.GIT_WORK_TREE) {
    // With GIT_DIR alone, git takes any folder for the top; and a hook that enters another repository would stay in ours.
    const isFindable = pointsAt(join(root, '.git'), gitDir);
    env.GIT_DIR = isFindable ? undefined : gitDir;
    env.GIT_WORK_TREE = isFindable ? undefined : root;
  }
  return new Repository(root, gitDir, commonDir, env);
}

async function askLayout(cwd: string): Promise<Layout> {
  const query = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir'];
  const { status, stdout, stderr } = await tryGit(query, { cwd, env: process.env });
  if (status !== 0) {
    if (!/not a git repository|work tree/.test(stderr)) throw new PrekError(stderr.replace(/^fatal: /, ''));
    throw new NothingToRun(`\`${cwd}\` is not inside a git work tree`, { hint: 'Change to one, or run `git init`.' });
  }
  const [root = '', gitDir = '', commonDir = ''] = decodeBytes(stdout)
    .split('\n')
    .map((path) => resolve(cwd, path));
  return { root, gitDir, commonDir };
}

function pointsAt(dotGit: string, gitDir: string): boolean {
  try {
    const link = statSync(dotGit).isFile() ? readFileSync(dotGit, 'utf8').replace(/^gitdir: |\s+$/g, '') : dotGit;
    return realpathSync.native(resolve(dotGit, '..', link)) === realpathSync.native(gitDir);
  } catch {
    return false;
  }
}
