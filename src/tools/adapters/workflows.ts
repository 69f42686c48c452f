import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Adapter, commandsWithout, type Request } from './adapter.ts';
import { ignoredByGit } from './ignored.ts';

const SOUND_ACTION = 'name: none\ndescription: none\nruns:\n  using: node24\n  main: none.js\n';

/** It matches the `paths` of its config against the names as they are given. */
export const actionlint: Adapter = ({ root, command }) => [command({ from: root })];

/** It applies `.gitignore` only to files that it finds itself. */
export const zizmor: Adapter = async (request) =>
  request.files.length === 0
    ? [request.command()]
    : commandsWithout(request, await ignoredByGit(request), { flags: [soundInput(request)] });

/** It only warns of a file that it cannot read, unless it can read none. With this, a batch is judged as the whole is. */
function soundInput({ scratch }: Request): string {
  const file = join(scratch.path('zizmor'), 'action.yml');
  mkdirSync(join(file, '..'));
  writeFileSync(file, SOUND_ACTION);
  return file;
}
