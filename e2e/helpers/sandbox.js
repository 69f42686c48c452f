import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, execaSync } from 'execa';
import { expect, vi } from 'vitest';
import { temporaryFolder } from '../../test/helpers/folder.js';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PREK = join(PROJECT_ROOT, 'dist/prek.js');
const WHEELS = '/usr/share/python-wheels';
export const CONFIG = '.pre-commit-config.yaml';

/** A hook that runs a line of sh, with its files as "$@". `$OUT` is a folder outside the repository. */
export function shell(id, script, more = {}) {
  return { id, name: id, language: 'system', entry: 'sh', args: ['-c', script, 'sh'], ...more };
}

/** A hook that runs once, whatever the files. */
export function once(id, script, more = {}) {
  return shell(id, script, { always_run: true, pass_filenames: false, ...more });
}

/** A hook that logs `PROJECT:ID FILE` for each of its files; by default, those that end in .txt. */
export function spy(id, more = {}) {
  return shell(id, `p=\${PWD##*/repo}; for f; do echo "\${p#/}:${id} $f"; done >>$OUT/log`, {
    files: 'txt$',
    ...more,
  });
}

export function builtin(id, more = {}) {
  return { repo: 'builtin', hooks: [{ id, ...more }] };
}

/** A line of sh that waits for `$OUT/NAME`, and fails if it never comes. */
export function awaitFile(name) {
  return `n=0; until [ -e $OUT/${name} ]; do n=$((n+1)); [ $n -lt 600 ] || exit 9; sleep 0.05; done`;
}

/** A new repository with its own home and store. */
export class Sandbox {
  constructor(context) {
    this.out = temporaryFolder(context);
    this.root = join(this.out, 'repo');
    const home = join(this.out, 'home');
    this.env = {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: this.out,
      OUT: this.out,
      PREK_HOME: join(this.out, 'store'),
    };
    Object.assign(this.env, {
      LC_ALL: 'C.UTF-8',
      GIT_CONFIG_NOSYSTEM: '1',
      PREK_NO_DOWNLOAD: '1',
      PREK_CONCURRENT_HOOKS: '2',
      PREK_CONCURRENT_BATCHES: '2',
      PREK_SHORTCUTS: process.env.PREK_SHORTCUTS,
    });
    // Python builds take setuptools from Debian's wheels where they are, so that no index is needed.
    if (existsSync(WHEELS))
      Object.assign(this.env, { PIP_NO_INDEX: '1', PIP_FIND_LINKS: WHEELS, UV_OFFLINE: '1', UV_FIND_LINKS: WHEELS });
    this.write({
      '../home/.gitconfig':
        '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[protocol "file"]\nallow = always\n',
    });
    mkdirSync(this.root);
    this.git('init', '-q');
  }

  /** For a test that is about a shortcut, which a small repository would not get. */
  forcingShortcuts() {
    this.env.PREK_SHORTCUTS = 'forced';
    return this;
  }

  path(name) {
    return join(this.root, name);
  }

  write(files, mode) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content, { mode });
    }
    return this;
  }

  read(name, encoding = 'utf8') {
    return readFileSync(this.path(name), encoding);
  }

  exists(name) {
    return existsSync(this.path(name));
  }

  /** Items are hooks, which become local ones, or whole `repos` entries. */
  config(items, { folder = '.', ...topLevel } = {}) {
    const repos = items.map((item) => (item.repo ? item : { repo: 'local', hooks: [item] }));
    return this.write({ [join(folder, CONFIG)]: `${JSON.stringify({ ...topLevel, repos }, null, 1)}\n` });
  }

  options({ cwd = '.', env, ...rest } = {}) {
    return { cwd: this.path(cwd), env: { ...this.env, ...env }, extendEnv: false, reject: false, ...rest };
  }

  git(...args) {
    return execaSync('git', args, { ...this.options(), reject: true }).stdout;
  }

  sh(script, options) {
    return execa('sh', ['-ec', script], this.options({ all: true, ...options }));
  }

  stage() {
    this.git('add', '-A');
    return this;
  }

  commit() {
    this.stage().git('commit', '-qn', '--allow-empty', '-m', 'change');
    return this;
  }

  /** The running command; await it for its result. A string is split at its spaces. */
  start(args, options) {
    return execa(
      process.execPath,
      [PREK, ...(Array.isArray(args) ? args : args.split(' '))],
      this.options({ all: true, ...options }),
    );
  }

  /** Runs the command and requires its exit code. */
  async prek(args, exitCode = 0, options = {}) {
    const result = await this.start(args, options);
    expect(result.exitCode, result.all).toBe(exitCode);
    expect(result.stderr).not.toMatch(/^\s+at |bug in prek-ts/m);
    return result;
  }

  /** The first hook of the command's JSON report. */
  async hook(args, exitCode, options) {
    const words = [...(Array.isArray(args) ? args : args.split(' ')), '--output-format', 'json'];
    return JSON.parse((await this.prek(words, exitCode, options)).stdout).hooks[0];
  }

  /** The lines that hooks logged since the last call, in their order. */
  takeLog() {
    const lines = this.exists('../log') ? this.read('../log').split('\n').slice(0, -1) : [];
    rmSync(this.path('../log'), { force: true });
    return lines;
  }

  async sees(args, options) {
    await this.prek(args, 0, options);
    return this.takeLog().sort();
  }

  async reached(name) {
    await vi.waitUntil(() => this.exists(`../${name}`), { timeout: 120_000, interval: 10 });
  }
}

export function isRunning(pid) {
  return /^[^Z]/.test(execaSync('ps', ['-o', 'stat=', '-p', String(pid).trim()], { reject: false }).stdout);
}
