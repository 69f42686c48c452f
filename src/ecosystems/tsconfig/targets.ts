// What a path in a tsconfig leads to. A target is the prefix of a folder, or the path of a file.
import { remember } from '../../support/collections.ts';
import { asPrefix, folderOf, foldersAbove } from '../../support/paths.ts';
import type { Manifests, Package } from '../package.ts';
import { type PackagesNamed, packageIn } from './specifier.ts';

const EXTENSION = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx|json|vue|svelte|astro)$/;
const IMPLIED = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.d.mts', '.cts', '.d.cts'];

/** A folder that a path names, or the folder of a file that it names. */
interface Place {
  prefix: string;
  /** The names that the file may have. Undefined for a folder. */
  files?: string[];
  /** No such file is there. */
  isMissing?: boolean;
  /** The nearest project that holds it. */
  project: string | undefined;
}

export class Targets {
  private readonly places = new Map<string, Place[]>();
  /** For each folder, the projects in it or below it that lie in no other one below it. */
  private readonly outermost = new Map<string, string[]>();

  constructor(
    private readonly files: Manifests,
    private readonly packages: Map<string, Package>,
    private readonly projects: Set<string>,
    private readonly packagesNamed: PackagesNamed,
  ) {
    for (const prefix of projects)
      for (const above of foldersAbove(prefix)) {
        remember(this.outermost, above, () => []).push(prefix);
        if (projects.has(above)) break;
      }
  }

  /** Adds to `found` what the folder `from` gets by this path from beyond itself. */
  addOutside(found: Set<string>, from: string, path: string): void {
    if (path.includes('node_modules') && path.split('/').includes('node_modules')) {
      const name = packageIn(path)?.name;
      for (const { prefix } of name ? this.packagesNamed(from, name) : []) found.add(prefix);
      return;
    }
    for (const place of this.placesOf(path)) if (!place.prefix.startsWith(from)) this.addPlace(found, from, place);
  }

  /** Adds the projects below `from` that this path leads into. Their files are not its own. */
  addNested(found: Set<string>, from: string, path: string): void {
    for (const { prefix, project, files } of this.placesOf(path)) {
      if (!prefix.startsWith(from)) continue;
      if (project !== undefined && project !== from) found.add(project);
      else if (!files) for (const inner of this.outermost.get(prefix) ?? []) found.add(inner);
    }
  }

  private addPlace(found: Set<string>, from: string, { prefix, project, files, isMissing }: Place): void {
    const around = project === undefined ? undefined : this.packages.get(project);
    if (project && !around?.holdsProjects) {
      found.add(project);
      return;
    }
    // A file may import its neighbours, but one such as `../global.d.ts` does not stand for every package beside it.
    const targets = files && (isMissing || from.startsWith(prefix)) ? files : [prefix];
    for (const target of targets) found.add(target);
    // The files that lie in no package of their own import what the one around them depends on.
    if (around && !isMissing) for (const target of [...around.dependencies, ...around.pins]) found.add(target);
  }

  private placesOf(path: string): Place[] {
    return remember(this.places, path, () => {
      const at = (prefix: string): Place => ({
        prefix,
        project: [prefix, ...foldersAbove(prefix)].find((folder) => this.projects.has(folder)),
      });
      const wild = path.search(/[*?]/);
      if (wild >= 0) return [at(folderOf(path.slice(0, wild)))];
      const folder = at(asPrefix(path));
      if (path === '') return [folder];
      const stem = path.replace(EXTENSION, '');
      const files = [...new Set([path, ...IMPLIED.map((extension) => stem + extension)])];
      // tsc tries a file first, so a folder's name may mean one too.
      const isMissing = stem === path && !files.some((file) => this.files.kindOf(file) === 'file');
      const file = { ...at(folderOf(path)), files, isMissing };
      if (isMissing) return this.projects.has(folder.prefix) ? [folder] : [folder, file];
      return this.files.kindOf(path) === 'folder' ? [folder, file] : [file];
    });
  }
}
