import { join, relative, resolve } from 'node:path';
import { textOrNothing } from '../../support/disk.ts';
import { type Adapter, hasFlag, type Request } from './adapter.ts';
import { nearestWith } from './folders.ts';

/** It follows a `source`, and its config's `source-path`, from its working folder. */
export const shellcheck: Adapter = (request) => {
  const { directory, root } = request;
  if (directory === root || hasFlag(request, '--source-path')) return [request.command()];
  // Flags are searched before the config, so its paths are repeated to keep them first.
  const paths = [...sourcePathsOf(request), '.', relative(directory, root)];
  return [request.command({ flags: paths.map((path) => `--source-path=${path}`) })];
};

function sourcePathsOf(request: Request): string[] {
  const { tool, directory } = request;
  const home = hasFlag(request, '--norc', '--rcfile') ? undefined : nearestWith(request, tool.configs);
  if (!home) return [];
  const text = tool.configs.map((name) => textOrNothing(join(home, name))).find(Boolean) ?? '';
  return [...text.matchAll(/^[ \t]*source-path=(["']?)(.+?)\1\s*$/gm)].map(([, , path = '']) =>
    path.startsWith('SCRIPTDIR') ? path : relative(directory, resolve(home, path)) || '.',
  );
}
