// Yarn's Plug'n'Play keeps packages in archives, and writes no `node_modules/.bin`. This makes one for the run, as
// `yarn run` does, without needing Yarn itself on PATH.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shebangOf } from '../../files/shebang.ts';
import { tryTool } from '../../process/tool.ts';
import { remember } from '../../support/collections.ts';
import { isFile } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import type { Scratch } from '../../support/scratch.ts';
import { quoteWord } from '../../syntax/shell-words.ts';

/** Files by the names of their commands. */
type Programs = Record<string, string>;

/** Prints the programs of each workspace's direct dependencies. It runs apart, since the map patches Node's `fs`. */
const LIST_PROGRAMS = `
const fs = require('fs'), path = require('path'), map = process.argv[1], api = require(map);
api.setup();
const known = new Map();
function programsOf(locator) {
  try {
    const folder = api.getPackageInformation(locator).packageLocation;
    if (known.has(folder)) return known.get(folder);
    const { name, bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const named = Object.entries(typeof bin === 'string' ? { [name]: bin } : bin ?? {});
    known.set(folder, named.map(([command, file]) => [path.basename(command), path.join(folder, file)]));
    return known.get(folder);
  } catch {
    return []; // It is not installed.
  }
}
console.log(JSON.stringify(api.getDependencyTreeRoots().map((workspace) => {
  const { packageLocation, packageDependencies } = api.getPackageInformation(workspace);
  const programs = [...packageDependencies].flatMap(([name, reference]) => programsOf(api.getLocator(name, reference)));
  return [path.relative(path.dirname(fs.realpathSync(map)), packageLocation), Object.fromEntries(programs)];
})));`;

const LAUNCHERS = 'yarn-launchers';

const installationsOfRun = new WeakMap<Scratch, Map<string, Promise<PlugAndPlay>>>();

export class PlugAndPlay {
  private readonly launchers = new Map<string, string>();

  private constructor(
    private readonly map: string,
    /** By the folder of their workspace, relative to the map. */
    private readonly programs: Map<string, Programs>,
    private readonly scratch: Scratch,
  ) {}

  /** `map` is a `.pnp.cjs`, which is read once in a run. */
  static open(map: string, scratch: Scratch, signal: AbortSignal | undefined): Promise<PlugAndPlay> {
    const installations = installationsOfRun.get(scratch) ?? new Map<string, Promise<PlugAndPlay>>();
    installationsOfRun.set(scratch, installations);
    return remember(installations, map, async () => {
      // Under `yarn run`, NODE_OPTIONS loads a map already, and maybe another one.
      const options = { cwd: dirname(map), env: { NODE_OPTIONS: undefined }, signal };
      const { ok, stdout, output } = await tryTool([process.execPath, '-e', LIST_PROGRAMS, map], options);
      if (ok) return new PlugAndPlay(map, new Map(JSON.parse(stdout)), scratch);
      const reason = /^\w*Error\b.*/m.exec(output)?.[0] ?? output;
      throw new PrekError(`cannot load \`${displayPath(map)}\`: ${reason}`, { hint: 'Run `yarn install`.' });
    });
  }

  /** A folder for PATH, if `folder` is a workspace that has programs. */
  launchersOf(folder: string): string[] {
    const programs = Object.entries(this.programs.get(relative(dirname(this.map), folder)) ?? {});
    if (programs.length === 0) return [];
    return [remember(this.launchers, JSON.stringify(programs), () => this.writeLaunchers(programs))];
  }

  /** With these, Node finds packages by this map, and not by one that `inherited` loads. */
  nodeOptions(inherited = ''): string {
    const loader = join(dirname(this.map), '.pnp.loader.mjs');
    return [
      `--require ${JSON.stringify(this.map)}`,
      isFile(loader) ? `--experimental-loader ${pathToFileURL(loader).href}` : '',
      inherited.replace(/--[\w-]+ ("[^"]*\.pnp\.cjs"|\S*\.pnp\.(cjs|loader\.mjs))/g, '').trim(),
    ]
      .filter(Boolean)
      .join(' ');
  }

  private writeLaunchers(programs: [name: string, file: string][]): string {
    // cross-spawn quotes for a batch file that passes on its arguments only if it lies in a folder of this name.
    const folder = join(this.scratch.path(LAUNCHERS), 'node_modules', '.bin');
    mkdirSync(folder, { recursive: true });
    for (const [name, file] of programs) {
      const node = isForNode(file) ? 'node ' : '';
      writeFileSync(join(folder, name), `#!/bin/sh\nexec ${node}${quoteWord(file)} "$@"\n`, { mode: 0o755 });
      if (IS_WINDOWS) writeFileSync(join(folder, `${name}.cmd`), `@${node}"${file.replaceAll('%', '%%')}" %*\r\n`);
    }
    return folder;
  }
}

/** Whether the program is one that `launchersOf` wrote. */
export function isYarnLauncher(file: string): boolean {
  return join(file, '../../..').endsWith(LAUNCHERS);
}

/** Only Node can see into an archive. */
function isForNode(file: string): boolean {
  return !isFile(file) || /\.[cm]?js$/.test(file) || shebangOf(file).some((word) => /\bnode$/.test(word));
}
