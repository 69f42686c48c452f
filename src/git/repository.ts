import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decodeBytes } from '../support/bytes.ts';
import { isOlder, lstatOrNothing, statOrNothing, textOrNothing } from '../support/disk.ts';
import { NothingToRun, PrekError } from '../support/errors.ts';
import { askTogether, type Question } from './batch.ts';
import { type GitOptions, type GitResult, runGit, tryGit } from './command.ts';

type CallOptions = Partial<GitOptions>;

export class Repository {
  /** No remembered answer is older than this. */
  freshSince = Date.now();
  private readonly answers = new Map<string, Promise<unknown>>();
  private readonly indexAnswers = new Map<string, Promise<unknown>>();
  /** No answer about the index alone is older than this. */
  indexFreshSince = this.freshSince;
  private indexStats: Stats | undefined;
  private readonly early = new Map<string, Promise<Buffer | undefined>>();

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
    this.indexStats = statOrNothing(this.indexPath);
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

  /** Starts on questions that will be needed soon. `ask` then finds their answers ready. */
  askEarly(questions: Question[]): void {
    if (this.early.size > 0) return;
    const answers = askTogether(questions, this.root, this.complete({}).env, this.gitDir);
    for (const [i, answer] of answers.entries()) this.early.set(JSON.stringify(questions[i]), answer);
  }

  hasAskedEarly(question: Question): boolean {
    return this.early.has(JSON.stringify(question));
  }

  async ask(question: Question): Promise<Buffer> {
    const early = this.early.get(JSON.stringify(question));
    return (early && (await early)) || this.git(question.args, { env: question.env ?? {} });
  }

  get indexPath(): string {
    return this.env.GIT_INDEX_FILE ?? join(this.gitDir, 'index');
  }

  /** Asks git a question once, until `forget`. */
  remember<T>(question: string, ask: () => Promise<T>): Promise<T> {
    return rememberIn(this.answers, question, ask);
  }

  /** For an answer that depends on the index alone. It outlasts `forget` until that file is written. */
  rememberOfIndex<T>(question: string, ask: () => Promise<T>): Promise<T> {
    return rememberIn(this.indexAnswers, question, ask);
  }

  /** To be called when something else may have changed the repository. */
  forget(): void {
    this.freshSince = Date.now();
    this.answers.clear();
    this.early.clear();
    const [before, now] = [this.indexStats, statOrNothing(this.indexPath)];
    if (isOlder(now, this.indexFreshSince) && now?.ctimeMs === before?.ctimeMs && now?.ino === before?.ino) return;
    this.indexStats = now;
    this.indexFreshSince = this.freshSince;
    this.indexAnswers.clear();
  }

  private complete({ cwd = this.root, env, ...rest }: CallOptions): GitOptions {
    return { ...this.defaults, ...rest, cwd, env: { ...this.env, ...PATHSPEC_DEFAULTS, ...env } };
  }
}

function rememberIn<T>(answers: Map<string, Promise<unknown>>, question: string, ask: () => Promise<T>): Promise<T> {
  let answer = answers.get(question);
  if (!answer) {
    answer = ask();
    // A failure is not remembered. A question asked ahead of need may also never be awaited.
    answer.catch(() => answers.delete(question));
    answers.set(question, answer);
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
  if (env.GIT_INDEX_FILE) env.GIT_INDEX_FILE = resolve(root, env.GIT_INDEX_FILE);
  if (env.GIT_DIR || env.GIT_WORK_TREE) {
    // With GIT_DIR alone, git takes any folder for the top; and a hook that enters another repository would stay in ours.
    const isFindable = pointsAt(join(root, '.git'), gitDir);
    env.GIT_DIR = isFindable ? undefined : gitDir;
    env.GIT_WORK_TREE = isFindable ? undefined : root;
  }
  return new Repository(root, gitDir, commonDir, env);
}

interface Layout {
  root: string;
  gitDir: string;
  commonDir: string;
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

/** An ordinary `.git` folder of the user's own needs no process to find. Anything else is left to git. */
function plainLayout(cwd: string): Layout | undefined {
  if (Object.keys(process.env).some((name) => /^GIT_(DIR|WORK_TREE|COMMON_DIR|CEILING_DIRECTORIES)$/.test(name)))
    return undefined;
  const device = lstatOrNothing(cwd)?.dev;
  for (let root = cwd; root !== dirname(root) && !lstatOrNothing(join(root, 'HEAD')); root = dirname(root)) {
    const gitDir = join(root, '.git');
    const stats = lstatOrNothing(gitDir);
    if (!stats) continue;
    const config = stats.isDirectory() && lstatOrNothing(join(gitDir, 'HEAD')) && textOrNothing(join(gitDir, 'config'));
    const isPlain = config && /bare = false/.test(config) && !/worktree|include/i.test(config);
    return isPlain && stats.dev === device && stats.uid === process.getuid?.()
      ? { root, gitDir, commonDir: gitDir }
      : undefined;
  }
  return undefined;
}

function pointsAt(dotGit: string, gitDir: string): boolean {
  try {
    const link = statSync(dotGit).isFile() ? readFileSync(dotGit, 'utf8').replace(/^gitdir: |\s+$/g, '') : dotGit;
    return realpathSync(resolve(dotGit, '..', link)) === realpathSync(gitDir);
  } catch {
    return false;
  }
}
