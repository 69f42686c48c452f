// What a config extends, imports or names. No format is parsed: any word that leads to a file counts, since a file too
// many costs only a hit.
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isFile, lstatOrNothing, namesIn, statOrNothing, textOrNothing } from '../support/disk.ts';
import { trueFolder, upward } from '../support/paths.ts';

const MAX_FILES_OF_PACKAGE = 200;
const SCRIPT = /\.[cm]?[jt]s$/;
const MAY_REFER = /(\.([cm]?[jt]s|json[c5]?|ya?ml|toml|cfg|ini)|^\.?[^.]+)$/;
/** They name files that the tool does not read. */
const ONLY_LISTS = /ignore$|^\.editorconfig$|^Cargo\.toml$/;
/** What Node and TypeScript try after a path. */
const ENDINGS = ['.js', '.cjs', '.mjs', '.ts', '.json', '/index.js', '/index.ts', '/index.json', '/tsconfig.json'];
const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*/;
const UNFORESEEABLE =
  /\bprocess\b\s*(?!\.cwd\b)[.[;]|\b(require|import)\s*\(\s*(?!["'][^"'#]*["']\s*[,)])|\bfrom\s*["']#/;
const HARMLESS_MODULE = /^(node:)?(path|url|module)\b/;

export interface References {
  files: string[];
  /** Each is a `node_modules`. */
  installations: string[];
  /** A script may read anything: it uses the disk, the environment, or a name that it computes. */
  isOpen: boolean;
}

export interface Reader {
  /** Its key in the files that many tools share. */
  program: string;
  /** Where it runs, from which some tools take relative paths. */
  directory: string;
  home: string;
  usesNode: boolean;
}

export function referencesOf(file: string, text: string, reader: Reader): References {
  const name = basename(file);
  if (!MAY_REFER.test(name) || ONLY_LISTS.test(name)) return { files: [], installations: [], isOpen: false };
  const folders = [dirname(file), dirname(trueFolder(file)), reader.directory];
  const found = referencesIn(wordsOf(ownPart(name, text, reader.program)), folders, reader, SCRIPT.test(name));
  return { ...found, isOpen: found.isOpen || (SCRIPT.test(name) && mayReadAnything(text)) };
}

export function referencesIn(words: string[], folders: string[], reader: Reader, isScript = false): References {
  const [files, installations, packages] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const folder of new Set(folders)) {
    const findPackage = reader.usesNode ? packageFinder(folder) : undefined;
    for (const word of words) {
      const path = resolve(folder, word.replace(/^~(?=\/)/, reader.home));
      const isRelative = reader.usesNode && /^\.\.?(\/|$)/.test(word);
      for (const ending of ['', ...(isRelative ? ENDINGS : [])]) if (isFile(path + ending)) files.add(path + ending);
      if (isScript && isRelative && isFile(join(path, 'package.json'))) packages.add(path);

      const found = findPackage?.(PACKAGE_NAME.exec(word)?.[0]);
      if (found?.installation) installations.add(found.installation);
      // A workspace package changes under the same version.
      if (found && !found.folder.split(sep).includes('node_modules')) packages.add(found.folder);
    }
  }
  const contents = [...packages].map(filesOfPackage);
  return {
    files: [...files, ...contents.flatMap((some) => some ?? [])],
    installations: [...installations],
    isOpen: contents.includes(undefined),
  };
}

/** A quoted text, or a value up to the end of its line, counts both whole and word by word. */
export function wordsOf(text: string): string[] {
  const quoted = text.match(/(?<=(["'`]))[^"'`\n]+(?=\1)/g) ?? [];
  const values = text.match(/(?<=[=:] *)\S.*\S/g) ?? [];
  return [...new Set([...quoted, ...values, ...text.split(/[\s"'`=,:;()[\]{}]+/)])].filter(Boolean);
}

/** The rest of a manifest names the package's code and all its dependencies. */
function ownPart(name: string, text: string, program: string): string {
  if (!/^(package\.json|pyproject\.toml|setup\.cfg|tox\.ini)$/.test(name)) return text;
  if (name !== 'package.json')
    return text
      .split(/^(?=[ \t]*\[[\w:. "-]+\])/m)
      .filter((section) => new RegExp(`^[^=]*\\b${program}\\b`, 'm').test(section))
      .join('');
  try {
    return JSON.stringify(JSON.parse(text.trim())[program]) ?? '';
  } catch {
    return '';
  }
}

function mayReadAnything(script: string): boolean {
  const modules = script.match(/(?<=\b(?:from|import|require)[\s(]*["'])[^"']+/g) ?? [];
  return UNFORESEEABLE.test(script) || modules.some((name) => isBuiltin(name) && !HARMLESS_MODULE.test(name));
}

function packageFinder(from: string): (name?: string) => { folder: string; installation?: string } | undefined {
  const above = upward(from);
  const installations = above.map((folder) => join(folder, 'node_modules')).filter(statOrNothing);
  const workspaces = yarnWorkspaces(above.find((folder) => isFile(join(folder, '.pnp.cjs'))));
  return (name) => {
    if (name === undefined) return undefined;
    const workspace = workspaces.get(name);
    if (workspace) return { folder: workspace };
    const installation = installations.find((folder) => isFile(join(folder, name, 'package.json')));
    return installation ? { folder: trueFolder(join(installation, name)), installation } : undefined;
  };
}

/** Plug'n'Play makes no links, so the lock file tells where its local packages are. */
function yarnWorkspaces(top: string | undefined): Map<string, string> {
  const lock = top && textOrNothing(join(top, 'yarn.lock'));
  if (!lock) return new Map();
  const entries = lock.matchAll(/^ {2}resolution: "(.+?)@(?:workspace|portal|link):(.+?)(?:::.*)?"/gm);
  return new Map([...entries].map(([, name = '', path = '']) => [name, resolve(top, path)]));
}

/** Undefined if they are too many to read for each commit. */
function filesOfPackage(top: string): string[] | undefined {
  const paths = [top];
  for (const path of paths) {
    if (paths.length > MAX_FILES_OF_PACKAGE) return undefined;
    if (!lstatOrNothing(path)?.isDirectory()) continue;
    const names = namesIn(path).filter((name) => !['node_modules', '.git', '.turbo'].includes(name));
    paths.push(...names.map((name) => join(path, name)));
  }
  return paths.filter(isFile);
}
