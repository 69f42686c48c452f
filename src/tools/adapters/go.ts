import { basename, join, relative } from 'node:path';
import { findProgram } from '../../process/find.ts';
import { tryTool } from '../../process/tool.ts';
import { isFile } from '../../support/disk.ts';
import { toPosix, trueFolder } from '../../support/paths.ts';
import { type Adapter, namedTargets, type Request } from './adapter.ts';
import { holds, isNested } from './folders.ts';
import { ownPartOf, type Search } from './own-part.ts';

/** What `./...` matches. */
const PACKAGES: Search = {
  source: /\.go$/,
  skips: (path, isFolder) =>
    /^([._]|(testdata|vendor)$)/.test(basename(path)) || (isFolder && isFile(join(path, 'go.mod'))),
};

/** `./...` stops at the edge of a module, and is an error where it matches nothing. */
export const goPackages: Adapter = async (request) => {
  const { directory, files, command } = request;
  if (namedTargets(request).length > 0 || files.length > 0) return [command({ target: [] })];

  const modules = await modulesOf(request);
  if (!modules) return [command({ target: [], files: ['./...'] })];
  const { targets } = await ownPartOf(request, modules, PACKAGES);
  const patterns = targets.map((module) => `./${toPosix(join(relative(directory, module), '...'))}`);
  return patterns.length > 0 ? [command({ target: [], files: patterns })] : [];
};

/** The folder's own module, or those of its `go.work` that lie in it and have no run of their own. */
async function modulesOf(request: Request): Promise<string[] | undefined> {
  const { directory, env } = request;
  if (!isFile(join(directory, 'go.work'))) return isFile(join(directory, 'go.mod')) ? [directory] : undefined;
  const go = findProgram('go', directory, env) ?? 'go';
  const { ok, stdout } = await tryTool([go, 'list', '-m', '-f', '{{.Dir}}'], { cwd: directory, env });
  const modules = stdout.split(/\r?\n/).filter(Boolean).map(trueFolder);
  const own = modules.filter((module) => holds(directory, module));
  return ok && own.length > 0 ? own.filter((module) => !isNested(request, module)) : undefined;
}
