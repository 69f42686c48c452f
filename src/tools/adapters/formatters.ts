import { join, relative } from 'node:path';
import { isFile } from '../../support/disk.ts';
import { type Adapter, commandsWithout, hasFlag } from './adapter.ts';
import { foldersOver, nearestWith } from './folders.ts';
import { ignoredByGit } from './ignored.ts';
import { withLiteralFiles } from './literal.ts';

/** It reads `.prettierignore` only where it starts, and applies `.gitignore` only to files that it finds itself. */
export const oxfmt: Adapter = async (request) => {
  const obeysLists = !hasFlag(request, '--no-ignore');
  const lists = obeysLists && !hasFlag(request, '--ignore-path') ? foldersOver(request) : [];
  const flags = lists
    .map((folder) => join(folder, '.prettierignore'))
    .filter(isFile)
    .map((path) => `--ignore-path=${relative(request.directory, path)}`);
  const commands = commandsWithout(request, obeysLists ? await ignoredByGit(request) : () => false, { flags });
  // A leading `!` would make it take every other file.
  return commands.map((command) => ({ ...command, files: command.files.map((file) => file.replace(/^!/, './!')) }));
};

/** It finds a config above, but takes its patterns from the working folder. */
export const taplo: Adapter = (request) => {
  const isChosen = hasFlag(request, '--config', '--no-auto-config') || request.env.TAPLO_CONFIG;
  const from = isChosen ? undefined : nearestWith(request, request.tool.configs);
  const command = request.command({ from });
  // It puts the working folder before a relative name, and takes that for a glob too.
  const folder = from ?? request.directory;
  const files = /[[*?]/.test(folder) ? command.files.map((file) => join(folder, file)) : command.files;
  return [withLiteralFiles({ ...command, files })];
};
