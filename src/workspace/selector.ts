// Reads one selector, and says which projects it covers.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, parse, posix, relative, resolve } from 'node:path';
import { compileFolderGlob } from '../files/glob.ts';
import { PatternError } from '../files/regex/syntax.ts';
import { PrekError } from '../support/errors.ts';
import { asPrefix, foldersAbove, pathWithin, toPosix, trueFolder } from '../support/paths.ts';
import { respelled } from '../support/spelling.ts';
import { configIn } from './root.ts';

/** `hook` alone reaches every project, `project` alone reaches it and those below, both together reach one hook. */
export interface Selector extends Partial<Folders> {
  hook?: string | undefined;
  text: string;
  /** How the user gave it, for messages. */
  label: string;
}

interface Folders {
  project: string;
  /** If set, the selector names not `project` itself but the folders that this matches, counted from there. */
  glob?: { text: string; matches(prefix: string): boolean };
  /** Whether the folder exists, or the glob matches a project. */
  exists: boolean;
  /** Why what looks like a glob is none. */
  fault?: string;
}

export interface Surroundings {
  root: string;
  cwd: string;
  /** Until discovery has ended, any folder with a config is taken for a project, and any glob for a match. */
  projects?: Set<string>;
}

export function parseSelector(text: string, label: string, around: Surroundings): Selector {
  const invalid = (reason: string): PrekError =>
    new PrekError(`invalid selector \`${label}\`: ${reason}`, { hint: 'Write `HOOK`, `PROJECT/` or `PROJECT:HOOK`.' });
  // Both a project's name and a hook's id may hold colons. The first that follows a project parts them, unless
  // a slash marks the end of the project. A project's very name comes before a glob.
  const afterDrive = isAbsolute(text) ? parse(text).root.length : 0;
  const colons = [...text.matchAll(/:/g)].map(({ index }) => index).filter((index) => index >= afterDrive);
  const folderBefore = (index: number): string => resolve(around.cwd, text.slice(0, index));
  const endsProject = (index: number): boolean => index === 0 || isProject(folderBefore(index), around);
  const endsGlob = (index: number): boolean => {
    const folders = foldersAt(folderBefore(index), around, true);
    return folders?.glob !== undefined && folders.exists;
  };
  const isPath = /^\.\.?[/\\:]/.test(text) || isAbsolute(text) || text.endsWith(':');
  const afterSlash = colons.findLast((index) => text[index - 1] === '/' && endsProject(index));
  const colon =
    afterSlash ?? colons.find(endsProject) ?? colons.find(endsGlob) ?? (isPath ? colons[0] : undefined) ?? -1;
  const isFolder = colons.length === 0 && (text === '.' || toPosix(text).includes('/'));
  const hook = isFolder ? undefined : text.slice(colon + 1);
  if (hook === '') throw invalid('the hook id is empty');
  if (!isFolder && colon <= 0) return { hook, text, label };

  const folders = foldersAt(folderBefore(isFolder ? text.length : colon), around, !isFolder);
  if (!folders) throw invalid('the path is outside the workspace root');
  return { ...folders, hook, text, label };
}

/** The same selector, as it would be typed in the workspace root. `projects` adds those that have no config. */
export function selectorFromRoot(text: string, { root, cwd, projects = new Set() }: Surroundings): string {
  const today = parseSelector(text, text, { root, cwd, projects });
  // A glob that matches nothing yet may do so later.
  const { project, glob, hook } = today.project === undefined ? parseSelector(text, text, { root, cwd }) : today;
  const folder = project && glob ? posix.join(project, glob.text) : project;
  // In the root, the text can wait for each run to tell an id from a project.
  if (pathWithin(root, cwd) === '' && (text === hook || text === `${folder}:${hook}`) && !text.startsWith('-'))
    return text;
  if (folder === undefined) return text === hook && text.includes(':') ? `:${text}` : text;
  return `./${folder}${hook === undefined ? '/' : `:${hook}`}`;
}

export function coversProject(selector: Selector, path: string): boolean {
  return covers(selector, path, selector.hook !== undefined);
}

/** With `isExact`, the projects below a named folder are not covered. */
function covers({ project, glob }: Partial<Folders>, path: string, isExact: boolean): boolean {
  if (project === undefined) return true;
  const [top, prefix] = [asPrefix(project), asPrefix(path)];
  if (!prefix.startsWith(top)) return false;
  const rest = prefix.slice(top.length);
  if (!glob) return rest === '' || !isExact;
  return glob.matches(rest) || (!isExact && foldersAbove(rest).some(glob.matches));
}

/** Undefined outside the workspace. As much of the path as exists is taken as it is, whatever its characters. */
function foldersAt(folder: string, around: Surroundings, isExact: boolean): Folders | undefined {
  const start = existingStart(folder);
  const text = toPosix(relative(start, folder));
  const isGlob = /[*?[{]/.test(text) && !isProject(folder, around);
  const project = projectPath(isGlob ? start : folder, around);
  if (project === undefined) return undefined;
  if (!isGlob) return { project, exists: start === folder };
  try {
    const folders = { project, glob: { text, matches: compileFolderGlob(text) } };
    return {
      ...folders,
      exists: !around.projects || [...around.projects].some((path) => covers(folders, path, isExact)),
    };
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    // It may name a folder of another branch, so it is no worse than any other name that matches nothing.
    return { project: posix.join(project, text), exists: false, fault: error.message };
  }
}

function existingStart(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : existingStart(dirname(path));
}

function isProject(folder: string, around: Surroundings): boolean {
  const path = projectPath(folder, around);
  if (path === undefined) return false;
  return around.projects?.has(path) ?? configIn(resolve(around.root, path), () => {}) !== undefined;
}

/** The folder may be named through a substituted drive or a symlink, or in another spelling. */
function projectPath(folder: string, { root, projects = new Set() }: Surroundings): string | undefined {
  const path = pathWithin(root, folder) ?? pathWithin(root, trueFolder(folder));
  if (path === undefined || projects.has(path)) return path;
  const known = [...projects].map((other) => resolve(root, other));
  return pathWithin(root, respelled(resolve(root, path), known)) || path || '.';
}
