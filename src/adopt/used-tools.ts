// Which of the known tools a repository uses, and in which folders they must run.
import { join, posix } from 'node:path';
import type { HookConfig } from '../config/schema.ts';
import { packageDependencies, packageJsonIn } from '../ecosystems/package-json.ts';
import { foldersUpFrom, type Place, programFoldersOf } from '../languages/kit/installed.ts';
import { findProgram } from '../process/find.ts';
import { isFile, namesIn, textOrNothing } from '../support/disk.ts';
import { pathBetween } from '../support/environment.ts';
import { asPrefix } from '../support/paths.ts';
import { TOOLS } from '../tools/table.ts';
import type { Tool } from '../tools/tool.ts';

interface Sign {
  /** The tool is of use only where there is a file of such a name. */
  file: RegExp;
  /** It takes that file from the folder in which it is started, so each such folder needs a run of its own. */
  isPerFolder?: true;
  /** A key of package.json that does as well. */
  setting?: string;
}

/** A tool that no manifest can declare is proposed only if it has a sign here. */
const SIGNS: Record<string, Sign> = {
  eslint: { file: /^eslint\.config\.[cm]?[jt]s$/, isPerFolder: true },
  tsc: { file: /^tsconfig\.json$/, isPerFolder: true },
  stylelint: { file: /^(stylelint\.config\.|\.stylelintrc)/, setting: 'stylelint' },
  commitlint: { file: /^(commitlint\.config\.|\.commitlintrc)/, setting: 'commitlint' },
  shellcheck: { file: /^\.shellcheckrc$/ },
  'clang-format': { file: /^[._]clang-format$/ },
  gofmt: { file: /^go\.mod$/ },
  rustfmt: { file: /^Cargo\.toml$/ },
  clippy: { file: /^Cargo\.toml$/ },
};
const MANIFESTS: Record<string, string> = { npm: 'package.json', pypi: 'pyproject.toml', rustup: 'Cargo.toml' };
const PYTHON_MANIFEST = /^(pyproject\.toml|Pipfile|.*requirements.*\.txt)$/;
const NOT_A_PROJECT = /(^|\/)(\.[^/]*|node_modules)\//;

/** `paths` are the repository's files. */
export function usedTools(root: string, paths: string[]): HookConfig[] {
  const files = paths.filter((path) => !NOT_A_PROJECT.test(path));
  const hooks = TOOLS.flatMap((tool) => proposal(tool, root, files) ?? []);
  // Two formatters would undo each other's work, and ruff may be there for its linter.
  return hooks.some(({ id }) => id === 'black') ? hooks.filter(({ id }) => id !== 'ruff-format') : hooks;
}

function proposal(tool: Tool, root: string, files: string[]): HookConfig | undefined {
  const { id } = tool;
  const sign = SIGNS[id];
  const signs = files.filter((path) => sign?.file.test(posix.basename(path)));
  if (sign && signs.length === 0 && !hasSetting(root, sign.setting)) return undefined;

  const manifests = files.filter((path) => posix.basename(path) === MANIFESTS[tool.ecosystem]);
  const markers = sign?.isPerFolder ? signs : manifests;
  const isNested = markers.some((path) => path.includes('/'));
  // Cargo covers the members of a workspace from its root, and cannot run outside one.
  const needsEach = tool.ecosystem === 'rustup' ? !markers.includes('Cargo.toml') : sign?.isPerFolder && isNested;
  if (!needsEach && isUsedIn(tool, [{ directory: root, prefix: '' }])) return { id };

  const places = markers.map(posix.dirname).map((path) => ({ directory: join(root, path), prefix: asPrefix(path) }));
  const names = [...new Set(markers.map((path) => posix.basename(path)))].sort();
  return isNested && isUsedIn(tool, places) ? { id, each: names.length === 1 ? names.join() : names } : undefined;
}

/** A package manager may have put what one package declares within reach of all. */
function isUsedIn(tool: Tool, places: Place[]): boolean {
  const isFound = (place: Place): boolean =>
    findProgram(tool.program, place.directory, { ...process.env, ...pathBetween(programFoldersOf(place)) }) !==
    undefined;
  const isDeclared = (place: Place): boolean => foldersUpFrom(place).some((folder) => declares(folder, tool));
  const isSignEnough = tool.id in SIGNS && tool.ecosystem !== 'npm';
  return (isSignEnough || places.some(isDeclared)) && places.every((place) => isDeclared(place) || isFound(place));
}

function declares(folder: string, { ecosystem, package: name, program }: Tool): boolean {
  if (ecosystem === 'npm') return packageDependencies(folder).has(name);
  if (ecosystem !== 'pypi') return false;
  // At the start of a line, or as an item of a list; not in `profile = "black"`.
  const requirement = new RegExp(String.raw`^([^#\n]*[[,])?[ \t]*["']?${name}[ \t]*([[<>=!~;@#"']|\r?$)`, 'm');
  return (
    [`bin/${program}`, `Scripts/${program}.exe`].some((path) => isFile(join(folder, '.venv', path))) ||
    namesIn(folder).some(
      (file) => PYTHON_MANIFEST.test(file) && requirement.test(textOrNothing(join(folder, file)) ?? ''),
    )
  );
}

function hasSetting(root: string, key: string | undefined): boolean {
  return key !== undefined && packageDependencies(root).size > 0 && packageJsonIn(root)?.[key] !== undefined;
}
