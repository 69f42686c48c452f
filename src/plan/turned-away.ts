// Which filter keeps a file from a hook.
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { type PathPatterns, pathFilter } from '../files/pattern.ts';
import { displayPath, foldersAbove } from '../support/paths.ts';
import { pathBelow } from '../support/spelling.ts';
import { quoteAll } from '../support/wording.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const OUTSIDE = 'outside its folder';

/** For a file that it does not take, the first filter that fails, in the order in which the plan applies them. */
export function filterFinder(
  { projects, placesOf }: Workspace,
  { project, owner, hook }: SelectedHook,
): (file: CandidateFile) => string | undefined {
  const below = (prefixes: string[], top: string) => new Set(prefixes.filter(({ length }) => length > top.length));
  const orphans = below(
    projects.flatMap(({ prefix, config }) => (config.orphan ? prefix : [])),
    owner.prefix,
  );
  const places = below(
    placesOf(owner, hook).map(({ prefix }) => prefix),
    project.prefix,
  );
  return ({ path, tags }) => {
    if (!path.startsWith(project.prefix)) return OUTSIDE;
    const [orphan, nearer] = [orphans, places].map((some) => foldersAbove(path).find((prefix) => some.has(prefix)));
    if (orphan) return `in \`${orphan}\`, which is an \`orphan\``;
    const ofConfig = patternAgainst(owner.config, pathBelow(owner.prefix, path));
    if (ofConfig) return `${ofConfig} at the top of \`${displayPath(owner.configFile)}\``;
    if (nearer) return `nearer to \`${nearer}\`, where \`each\` runs it too`;
    return patternAgainst(hook, pathBelow(project.prefix, path)) ?? typeAgainst(hook, tags);
  };
}

function patternAgainst({ files, exclude }: PathPatterns, name: string): string | undefined {
  const shown = (pattern: PathPatterns['files']): string =>
    typeof pattern === 'string' ? pattern : [pattern?.glob].flat().join(', ');
  if (!pathFilter({ files })(name)) return `no match for \`files: ${shown(files)}\``;
  return pathFilter({ exclude })(name) ? undefined : `matched by \`exclude: ${shown(exclude)}\``;
}

function typeAgainst({ types, typesOr, excludeTypes }: Hook, tags: CandidateFile['tags']): string | undefined {
  if (!tags) return 'not on the disk';
  const lacking = types.filter((tag) => !tags.has(tag));
  if (lacking.length > 0) return `not ${quoteAll(lacking)}, as \`types\` asks`;
  if (typesOr.length > 0 && !typesOr.some((tag) => tags.has(tag)))
    return `of no type in \`types_or: ${typesOr.join(', ')}\``;
  const excluded = excludeTypes.filter((tag) => tags.has(tag));
  return excluded.length > 0 ? `${quoteAll(excluded)}, which \`exclude_types\` lists` : undefined;
}
