// The configs that a known tool may read, tracked or not. One that does not exist yet changes the list when it does.
import { homedir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import type { Tool } from '../builtins/tools/tool.ts';
import { remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { isFile, namesIn, textOrNothing } from '../support/disk.ts';
import { toPosix } from '../support/paths.ts';
import { type Reader, type References, referencesIn, referencesOf, wordsOf } from './config-references.ts';
import { type Fingerprint, fingerprint, merged } from './fingerprint.ts';
import { installedWith } from './installations.ts';
import { type PackageLists, packageRecords } from './packages.ts';

const MAX_FILES_PER_CONFIG = 500;

export interface ToolUse {
  tool: Tool;
  directory: string;
  args: string[];
  env: NodeJS.ProcessEnv;
  packages: PackageLists;
}

/** It stands for one moment, and reads each folder and config once. */
export class ToolConfigs {
  private readonly reader: Reader;
  private readonly byFolder = new Map<string, Fingerprint>();
  private readonly byFile = new Map<string, References & { print: Fingerprint }>();

  constructor(private readonly use: ToolUse) {
    const { tool, directory, env } = use;
    const home = env.HOME ?? homedir();
    this.reader = { program: tool.program, directory, home, usesNode: tool.ecosystem === 'npm' };
  }

  /** The user's own, and what the hook's arguments and the tool's variables name. */
  general(program: string): Fingerprint {
    const { tool, directory, args, env } = this.use;
    const variables = Object.keys(env)
      .filter((name) => name.toLowerCase().startsWith(tool.program))
      .sort()
      .map((name) => `${name}=${env[name]}`);
    const installed = tool.ecosystem === 'pypi' ? installedWith(program, env).folders.flatMap(packageRecords) : [];
    const words = wordsOf([...args, ...variables].join('\n'));
    const named = referencesIn([...args, ...words], [directory], this.reader);
    const ofUser = (tool.userConfigs ?? []).flatMap((name) => this.userPaths(name)).flatMap(matchesOf);
    return merged('', [
      { path: '', content: digest(variables), stamp: '', isOpen: this.opens([...args, ...installed].join('\n')) },
      this.reachedFrom(named, ''),
      ...ofUser.map((path) => this.ofConfig(path, basename(path))),
    ]);
  }

  /** Those in the folder and above it. Tools do not stop at the top of the work tree. */
  above(folder: string): Fingerprint {
    return remember(this.byFolder, folder, () => {
      const names = namesIn(folder);
      const own = this.use.tool.configs.flatMap((config) =>
        config.includes('/') ? matchesOf(join(folder, config)) : matchesAmong(names, folder, config),
      );
      const outer = folder === dirname(folder) ? merged('', []) : this.above(dirname(folder));
      // A folder without any leaves no trace, so that clones at different depths agree.
      if (own.length === 0) return outer;
      return merged('', [
        outer,
        ...own.map((path) => this.ofConfig(path, toPosix(relative(this.use.directory, path)))),
      ]);
    });
  }

  private ofConfig(path: string, label: string): Fingerprint {
    return this.reachedFrom({ files: [path], installations: [], isOpen: false }, label);
  }

  private reachedFrom(start: References, label: string): Fingerprint {
    const files = new Set(start.files);
    const installations = new Set(start.installations);
    const prints: Fingerprint[] = [];
    for (const file of files) {
      if (files.size > MAX_FILES_PER_CONFIG) break;
      const found = this.read(file);
      prints.push(found.print);
      for (const next of found.files) files.add(next);
      for (const folder of found.installations) installations.add(folder);
    }
    const content = digest([...installations].map((folder) => this.use.packages.idOf(folder)));
    const isOpen = start.isOpen || files.size > MAX_FILES_PER_CONFIG;
    return merged(label, [...prints, { path: 'packages', content, stamp: '', isOpen }]);
  }

  private read(file: string): References & { print: Fingerprint } {
    return remember(this.byFile, file, () => {
      const print = fingerprint(this.use.directory, file);
      const text = textOrNothing(file) ?? '';
      const found = referencesOf(file, text, this.reader);
      return { ...found, print: { ...print, path: basename(file), isOpen: found.isOpen || this.opens(text) } };
    });
  }

  private opens(text: string): boolean {
    return this.use.tool.readsOthersIf?.test(text) ?? false;
  }

  /** `~/.config` stands for each folder that some system or variable makes of it. */
  private userPaths(name: string): string[] {
    const { home } = this.reader;
    const { XDG_CONFIG_HOME, APPDATA } = this.use.env;
    if (!name.startsWith('~/.config/')) return [name.replace(/^~/, () => home)];
    const ofSystems = ['.config', 'Library/Application Support'].map((folder) => join(home, folder));
    return [XDG_CONFIG_HOME, APPDATA, ...ofSystems].flatMap((folder) =>
      folder ? join(folder, name.slice('~/.config/'.length)) : [],
    );
  }
}

function matchesOf(pattern: string): string[] {
  return matchesAmong(namesIn(dirname(pattern)), dirname(pattern), basename(pattern));
}

/** Case is ignored, as some disks ignore it. */
function matchesAmong(names: string[], folder: string, pattern: string): string[] {
  const [start = '', end] = pattern.toLowerCase().split('*');
  const matches = (name: string): boolean =>
    end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
  return names.flatMap((name) => (matches(name.toLowerCase()) ? join(folder, name) : [])).filter(isFile);
}
