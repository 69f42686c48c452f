// Runs the built command as a Windows program: under Wine, with what .ci/windows/install made, or on Windows itself.
import { closeSync, existsSync, openSync, readFileSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, win32 } from 'node:path';
import { execa, execaSync } from 'execa';
import { test as anyTest, onTestFinished } from 'vitest';
import { PREK, PROJECT_ROOT, Sandbox } from '../helpers/sandbox.js';

const IS_NATIVE = process.platform === 'win32';
const { PREK_WINDOWS_TOOLS, XDG_CACHE_HOME } = process.env;
const TOOLS = PREK_WINDOWS_TOOLS || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'prek-ts-windows');
const DRIVER = join(PROJECT_ROOT, 'e2e/windows/driver.cjs');
const WINE_ENV = {
  PATH: process.env.PATH,
  HOME: homedir(),
  LC_ALL: 'C.UTF-8',
  WINEPREFIX: join(TOOLS, 'prefix'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=',
};

/** Skips where no Windows program can run. */
export const test = anyTest.skipIf(!IS_NATIVE && !existsSync(join(TOOLS, 'prefix.recipe')));

/** A path of the test's own system, as Windows programs spell it. */
export function windowsPath(path) {
  return IS_NATIVE ? path : `Z:${path.replaceAll('/', '\\')}`;
}

export const NODE = IS_NATIVE ? process.execPath : windowsPath(join(TOOLS, 'node/node.exe'));
const GIT = IS_NATIVE ? 'git' : windowsPath(join(TOOLS, 'git/git.exe'));
const SEARCH_PATH = IS_NATIVE ? process.env.PATH : `${win32.dirname(NODE)};${win32.dirname(GIT)};C:\\windows\\system32`;

/** A hook that runs JavaScript, since there is no sh. It has `fs`, its `files`, and `out(NAME)` outside the repository. */
export function script(id, code, more = {}) {
  const given = `const files = process.argv.slice(1), out = (name) => path.join(process.env.OUT, name);`;
  return { id, name: id, language: 'system', entry: 'node', args: ['-e', `${given} ${code}`], ...more };
}

/** A hook that logs `FOLDER:ID FILE` for each of its files; by default, those that end in .txt. */
export function spy(id, more = {}) {
  const line = `path.basename(process.cwd()) + ':${id} ' + file + os.EOL.at(-1)`;
  return script(id, `for (const file of files) fs.appendFileSync(out('log'), ${line})`, { files: 'txt$', ...more });
}

/** A sandbox whose git and prek are Windows programs. Variables for them go in `windowsEnv`, or in a call's `env`. */
export class WindowsSandbox extends Sandbox {
  calls = 0;

  /** A getter, because the constructor of `Sandbox` already runs git. */
  get windowsEnv() {
    const [out, home] = [this.out, this.env.HOME].map(windowsPath);
    this.variables ??= {
      Path: SEARCH_PATH,
      ...Object.fromEntries(Object.entries(this.env).filter(([name]) => /^(PREK|GIT)_/.test(name))),
      ...Object.fromEntries(['HOME', 'USERPROFILE', 'APPDATA', 'LOCALAPPDATA'].map((name) => [name, home])),
      ...Object.fromEntries(['OUT', 'TEMP', 'TMP'].map((name) => [name, out])),
      PREK_HOME: windowsPath(this.env.PREK_HOME),
      GIT_CONFIG_GLOBAL: `${home}\\.gitconfig`,
    };
    return this.variables;
  }

  /** Git needs an sh to clone from a folder. Under Wine it gets a stand-in that can do nothing else. */
  cloningLocally() {
    if (!IS_NATIVE) this.windowsEnv.Path += `;${windowsPath(join(TOOLS, 'sh'))}`;
    return this;
  }

  git(...args) {
    const { Path, GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM } = this.windowsEnv;
    const env = { WINEPATH: Path, GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM };
    // Under Wine, git.exe crashes when it asks a Linux pipe for its name.
    const files = ['git.stdout', 'git.stderr'].map((name) => join(this.out, name));
    const fds = files.map((file) => openSync(file, 'w'));
    const options = { cwd: this.root, env, stdio: ['ignore', ...fds], reject: false };
    const { failed, shortMessage } = execaSync(...asWindowsProgram(GIT, args, options));
    for (const fd of fds) closeSync(fd);
    const [stdout, stderr] = files.map((file) => readFileSync(file, 'utf8'));
    if (failed) throw new Error(`${shortMessage}\n${stderr}`);
    return stdout.replace(/\n$/, '');
  }

  start(args, options) {
    return this.exec(NODE, [windowsPath(PREK), ...(Array.isArray(args) ? args : args.split(' '))], options);
  }

  /** Gives `exitCode`, `stdout`, `stderr` and `all`. `cwd` is counted from the repository, unless it names a drive. */
  async exec(file, args, { cwd = '.', env, input = '' } = {}) {
    const request = join(this.out, `call-${this.calls++}.json`);
    const folder = win32.resolve(windowsPath(this.root), cwd);
    writeFileSync(request, JSON.stringify({ file, args, cwd: folder, env: { ...this.windowsEnv, ...env }, input }));
    await execa(...asWindowsProgram(NODE, [DRIVER, request].map(windowsPath), { stdio: 'ignore', timeout: 100_000 }));
    return JSON.parse(readFileSync(`${request}.result`, 'utf8'));
  }
}

/** Gives the folder a drive letter for the length of the test, as `subst` does. */
export function substitute(folder) {
  const [make, undo] = IS_NATIVE
    ? [(drive) => execaSync('subst', [drive, folder]), (drive) => execaSync('subst', [drive, '/d'])]
    : [(drive) => symlinkSync(folder, deviceOf(drive)), (drive) => unlinkSync(deviceOf(drive))];
  for (const drive of ['p:', 'q:', 'r:', 's:', 't:', 'u:', 'v:', 'w:']) {
    try {
      make(drive);
    } catch {
      continue;
    }
    onTestFinished(() => undo(drive));
    return drive;
  }
  throw new Error('no drive letter is free');
}

function deviceOf(drive) {
  return join(WINE_ENV.WINEPREFIX, 'dosdevices', drive);
}

/** A heap at a random address now and then covers a page that Wine needs, and that process then fails to start. */
const WINE = ['--addr-no-randomize', 'wine'];
let isBooted = false;

/** The arguments for execa. */
function asWindowsProgram(file, args, options = {}) {
  if (IS_NATIVE) return [file, args, options];
  const wine = { env: WINE_ENV, extendEnv: false };
  if (!isBooted) {
    // Wine's services would otherwise start with each program, and hold its pipes open. They end when idle for 30 s.
    execaSync('wineserver', ['-p30'], { ...wine, stdio: 'ignore', reject: false });
    execaSync('setarch', [...WINE, 'cmd', '/c', 'exit'], { ...wine, stdio: 'ignore' });
    isBooted = true;
  }
  return ['setarch', [...WINE, file, ...args], { ...options, ...wine, env: { ...WINE_ENV, ...options.env } }];
}
