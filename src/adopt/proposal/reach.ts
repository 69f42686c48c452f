// Keeps a tool from judging a file twice, and from files that the repository's own commands never give it.
import { parseJsonc } from '../../builtins/formats/jsonc.ts';
import { folderAt } from '../../ecosystems/layout.ts';
import { textsAt, valuesAt } from '../../ecosystems/manifest.ts';
import { pathFilter } from '../../files/pattern.ts';
import { folderOf, foldersAbove } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Use } from './calls.ts';
import { isTypeScript } from './parts.ts';
import { anyOf, foreignPattern, namesPattern, pathsPattern } from './patterns.ts';
import { signOf } from './signs.ts';
import { isCargoWorkspace, type Survey } from './survey.ts';

/** `cargo fmt` and `go fmt` find their files by a project's layout, so they never meet its test data. */
const FOLLOWS_LAYOUT = ['rustfmt', 'gofmt'];

export function fitted(tool: Tool, uses: Use[], isGuessed: boolean, survey: Survey): Use[] {
  const needed = uses.filter((use) => !uses.some((outer) => isInside(use, outer) && serves(tool, outer, use, survey)));
  if (tool.scope === 'project' || tool.stages) return needed;
  return needed.map((use) => {
    const strangers = isGuessed || FOLLOWS_LAYOUT.includes(tool.id) ? strangersPattern(tool, use, survey) : undefined;
    const exclude = anyOf([use.exclude, strangers]);
    return { ...use, exclude: exclude && anyOf([exclude, rowExclusions(tool, use, survey)]) };
  });
}

/** The names of the files that a hook would get. */
function filesOf({ takes }: Tool, { folder, files, exclude }: Use, survey: Survey): string[] {
  const { types = [], types_or: typesOr = [], exclude_types: excludeTypes = [] } = takes;
  return survey.filesIn(folder).matching({ files, exclude, types, typesOr, excludeTypes });
}

function isInside(inner: Use, outer: Use): boolean {
  return foldersAbove(inner.folder).includes(outer.folder);
}

function serves(tool: Tool, outer: Use, inner: Use, survey: Survey): boolean {
  const has = (name: RegExp): boolean => survey.named(name).some((path) => folderOf(path) === inner.folder);
  if (tool.ecosystem === 'rustup') return !isCargoWorkspace(inner.folder, survey);
  if (isTypeScript(tool))
    return outer.args.join() === '-b' && referencesIn(outer.folder, survey).includes(inner.folder);
  if (tool.scope === 'project') return false;
  const served = new Set(filesOf(tool, outer, survey).map((name) => outer.folder + name));
  if (!filesOf(tool, inner, survey).every((name) => served.has(inner.folder + name))) return false;
  // These find each file's nearest config. Those of npm take their config or their ignore file from where they start.
  const { config } = signOf(tool);
  return tool.ecosystem !== 'npm' || !(config && has(config));
}

function referencesIn(folder: string, survey: Survey): (string | undefined)[] {
  try {
    const references = valuesAt(parseJsonc(survey.text(`${folder}tsconfig.json`)), 'references');
    const paths = references.flatMap((reference) => textsAt(reference, 'path'));
    return paths.map((path) => folderAt(folder, path.replace(/tsconfig\.json$/, '')));
  } catch {
    return []; // tsc says what is wrong with it.
  }
}

function strangersPattern(tool: Tool, use: Use, survey: Survey): string | undefined {
  const all = filesOf(tool, use, survey);
  const foreign = foreignPattern(all);
  const workspaces = tool.ecosystem === 'rustup' ? survey.named('Cargo.toml').map(folderOf) : [];
  const strangers = [...survey.samples(), ...workspaces.filter((prefix) => isCargoWorkspace(prefix, survey))]
    .filter((prefix) => foldersAbove(prefix).includes(use.folder))
    .map((prefix) => prefix.slice(use.folder.length));
  const rest = all.filter(pathFilter({ exclude: foreign }));
  const theirs = rest.filter((path) => foldersAbove(path).some((prefix) => strangers.includes(prefix)));
  const holding = strangers.filter((prefix) => theirs.some((path) => path.startsWith(prefix)));
  return anyOf([foreign, pathsPattern(withSiblingsJoined(holding, rest, theirs))]);
}

/** A folder stands for the samples in it, if it holds nothing else. */
function withSiblingsJoined(samples: string[], all: string[], inSamples: string[]): string[] {
  const count = (paths: string[], prefix: string): number => paths.filter((path) => path.startsWith(prefix)).length;
  const holdsNothingElse = (prefix: string): boolean => count(inSamples, prefix) === count(all, prefix);
  return samples.map((sample) => foldersAbove(sample).slice(0, -1).find(holdsNothingElse) ?? sample);
}

/** An `exclude` replaces that of the row, so it must name the files that this one matched. */
function rowExclusions(tool: Tool, use: Use, survey: Survey): string | undefined {
  const { exclude: files } = tool.takes;
  return files && namesPattern(filesOf(tool, use, survey).filter(pathFilter({ files })));
}
