// The files in folders that git does not list: ignored ones, submodules and other repositories.
import { type Dirent, readdirSync } from 'node:fs';
import { decodeBytes, fsPath } from '../support/bytes.ts';
import { textOrNothing } from '../support/disk.ts';
import { foldersAbove } from '../support/paths.ts';
import { isInstallation } from '../view/installed.ts';

/** Beyond this, making a key takes seconds. */
export const MAX_WALKED = 200_000;

// What is known to be no source of any check. A name that is missing here costs a cache miss; one too many could cost a verdict.
const CACHE_FOLDER =
  /(^|\/)(\.(\w+[-_])?cache|__pycache__|\.(git|jj|idea|vscode|turbo|nx|angular|vite|swc|nyc_output|hypothesis))\/$/;
/** Next.js keeps generated types beside its bundles. */
const BUNDLE_FOLDER =
  /(^|\/)(\.next\/(?!$|dev\/$|(dev\/)?types\/).*|\.(nuxt|vitepress)\/(dist|cache)\/|\.svelte-kit\/output\/|\.(output|wrangler|vercel|netlify)\/)$/;
const LOG_OR_CACHE_FILE =
  /(\.log(\.[\d.-]+)?|\.(pid|pyc|sw[a-p]|tsbuildinfo)|~|(^|\/)(\.\w+cache|\.coverage|\.DS_Store|nohup\.out|prek\.local\.toml))$/;
/** Only where git ignores it by this name: deeper down, it may be a module. */
const REPORT_FOLDER = /(^|\/)(coverage|htmlcov|test-results|playwright-report)\/$/;

export interface Walked {
  files: string[];
  /** Symlinks, which may lead to folders of source whatever their names. */
  links: string[];
  /** Such as `node_modules`. They are not entered. */
  installations: string[];
  /** There were too many entries, so the lists are incomplete. */
  isCutShort: boolean;
}

/** `starts` are files, and folders as prefixes, counted from `root`. Logs, caches and bundles are left out. */
export function walk(root: string, starts: string[]): Walked {
  const walked: Walked = { files: [], links: [], installations: [], isCutShort: false };
  // Git also lists what is inside a folder that ignores itself, as caches and venvs do.
  const listed = new Set(starts);
  const isOutermost = (path: string): boolean =>
    !foldersAbove(path).some((folder) => listed.has(folder) || isLeftOut(folder));
  const paths = new Set(starts.filter((path) => isOutermost(path) && !REPORT_FOLDER.test(path)));
  for (const path of paths) {
    if (paths.size > MAX_WALKED) return { ...walked, isCutShort: true };
    if (isLeftOut(path)) continue;
    if (path && !path.endsWith('/')) walked.files.push(path);
    else if (path && isInstallation(root, path)) walked.installations.push(path);
    else
      for (const [name, entry] of entriesOf(`${root}/${path}`)) {
        paths.add(path + name + (entry.isDirectory() ? '/' : ''));
        if (entry.isSymbolicLink()) walked.links.push(path + name);
      }
  }
  return walked;
}

function isLeftOut(path: string): boolean {
  return CACHE_FOLDER.test(path) || BUNDLE_FOLDER.test(path) || LOG_OR_CACHE_FILE.test(path);
}

/** None for a folder that says that it is a cache, or that is another work tree of some clone. */
function entriesOf(folder: string): Map<string, Dirent<Buffer>> {
  try {
    const listed = readdirSync(fsPath(folder), { withFileTypes: true, encoding: 'buffer' });
    const entries = new Map(listed.map((entry) => [decodeBytes(entry.name), entry]));
    const gitDir = entries.delete('.git') ? textOrNothing(`${folder}.git`) : undefined;
    return entries.has('CACHEDIR.TAG') || /[/\\]worktrees[/\\][^/\\]+$/.test(gitDir ?? '') ? new Map() : entries;
  } catch {
    return new Map(); // It is gone, or closed to hooks too.
  }
}
