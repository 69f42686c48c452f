// Whether the program that a hook would start is the one that the project's lock file pins.
import { dirname, join } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { versionsLocked } from '../ecosystems/installed/locked.ts';
import { homeOfLauncher, installedWith } from '../ecosystems/installed/places.ts';
import { PACKAGE_MANAGERS, type PackageManager } from '../ecosystems/names.ts';
import { packageDependencies } from '../ecosystems/package-json.ts';
import { foldersUpFrom, type Place, programFoldersIn } from '../languages/kit/installed.ts';
import { isYarnLauncher } from '../languages/kit/plug-and-play.ts';
import type { ProcessAction } from '../languages/language.ts';
import { findProgram, isPath } from '../process/find.ts';
import { tryTool } from '../process/tool.ts';
import { remember } from '../support/collections.ts';
import { namesIn } from '../support/disk.ts';
import { pathBetween } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { TOOLS } from '../tools/table.ts';

const VERSION = /\d+(\.\d+)+([-+.]?[a-z\d]+)*/gi;

interface Pin {
  lockFile: string;
  manager: PackageManager;
  package: string;
  versions: string[];
}

export class LockedPrograms {
  private readonly locked = new Map<string, string[]>();
  private readonly reported = new Map<string, Promise<string[]>>();

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** Undefined unless the hook's program comes from outside the project, and is not of a version that is pinned for it. */
  async standInOf(hook: Hook, { variables }: ProcessAction, project: Place): Promise<Diagnostic | undefined> {
    const [name] = hook.language === 'system' ? (splitWords(hook.entry) ?? []) : [];
    const env = { ...process.env, ...variables };
    const file = name && !isPath(name) && findProgram(name, project.directory, env);
    const folders = foldersUpFrom(project);
    const own = folders.flatMap(programFoldersIn);
    if (!file || own.includes(dirname(file)) || isYarnLauncher(file)) return undefined;

    const installed = pythonVersionsOf(name, file, env);
    const pin = this.pinOf(name, folders, installed.length > 0);
    if (!pin) return undefined;
    const found = installed.length > 0 ? installed : await this.versionsReportedBy(file, project.directory, env);
    if (found.some((version) => pin.versions.includes(version))) return undefined;

    const which = `\`${displayPath(file)}\`${found[0] ? ` (${found[0]})` : ''}`;
    const pinned = `\`${displayPath(pin.lockFile)}\` pins ${pin.package} ${pin.versions.join(' and ')}`;
    const isHidden = own.length > 0 && findProgram(name, project.directory, pathBetween(own, [], '')) !== undefined;
    return {
      message: `the hook \`${hook.id}\` runs ${which}, but ${pinned}`,
      hint: hintFor(hook, pin, isHidden),
    };
  }

  /** A package that is only a namesake, as PyPI's `sh` is, must not count. So must no dependency of an npm dependency. */
  private pinOf(program: string, folders: string[], isFromPython: boolean): Pin | undefined {
    const tool = TOOLS.find((row) => row.program === program);
    const isDeclared = (name: string): boolean => folders.some((folder) => packageDependencies(folder).has(name));
    const names = {
      npm: [tool?.package ?? program, `@${program}/cli`].find(isDeclared),
      pypi: tool || isFromPython ? program : undefined,
    };
    const pinsIn = (folder: string, ecosystem: keyof typeof names): Pin[] =>
      PACKAGE_MANAGERS[ecosystem].flatMap((manager) =>
        manager.locks.flatMap((lock) => {
          const [lockFile, name] = [join(folder, lock), names[ecosystem]];
          if (!name) return [];
          const versions = remember(this.locked, `${name} ${lockFile}`, () => versionsLocked(lockFile, name));
          return versions.length > 0 ? { lockFile, manager, package: name, versions } : [];
        }),
      );
    return folders.flatMap((folder) => [...pinsIn(folder, 'npm'), ...pinsIn(folder, 'pypi')])[0];
  }

  private versionsReportedBy(file: string, cwd: string, env: NodeJS.ProcessEnv): Promise<string[]> {
    return remember(this.reported, file, async () => {
      const { ok, output } = await tryTool([file, '--version'], { cwd, env, signal: this.signal });
      return (ok && output.match(VERSION)) || [];
    });
  }
}

/** By the records of the Python environment that the program lies in. */
function pythonVersionsOf(name: string, file: string, env: NodeJS.ProcessEnv): string[] {
  const start = `${name.replaceAll('-', '_').toLowerCase()}-`;
  const records = homeOfLauncher(file) ? installedWith(file, env).folders.flatMap(namesIn) : [];
  return records
    .filter((record) => record.toLowerCase().startsWith(start) && record.endsWith('.dist-info'))
    .map((record) => record.slice(start.length, -'.dist-info'.length));
}

function hintFor({ source }: Hook, { manager }: Pin, isInstalled: boolean): string {
  const move = 'move the hook to `repo: tools`, which takes the program of the project before that on PATH.';
  if (isInstalled) return `The project has its own: ${move}`;
  const where = PACKAGE_MANAGERS.pypi.includes(manager) ? ', with the environment in `.venv` or activated' : '';
  return `Run \`${manager.sync}\`${where}${source.kind === 'tool' ? '.' : `. Then ${move}`}`;
}
