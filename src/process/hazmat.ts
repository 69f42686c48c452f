// pre-commit's `hazmat` wrappers, which an entry puts before a command that does not fit the usual calling convention.
import { PrekError } from '../support/errors.ts';
import { runAttached } from './attached.ts';

const USAGE = 'Write `hazmat cd FOLDER COMMAND --`, `hazmat n1 COMMAND --` or `hazmat ignore-exit-code COMMAND`.';

/** Returns the exit code. */
export async function hazmat([tool, ...words]: string[]): Promise<number> {
  if (tool === 'ignore-exit-code' && words.length > 0) {
    await runAttached(words);
    return 0;
  }
  const end = words.lastIndexOf('--');
  const [command, files] = [words.slice(tool === 'cd' ? 1 : 0, end), words.slice(end + 1)];
  if ((tool !== 'cd' && tool !== 'n1') || end < 0 || command.length === 0)
    throw new PrekError('cannot read this `hazmat` entry', { hint: USAGE });

  if (tool === 'n1') {
    let code = 0;
    for (const file of files) code |= await runAttached([...command, file]);
    return code;
  }
  const prefix = `${words[0]?.replace(/\/+$/, '')}/`;
  const stray = files.find((file) => !file.startsWith(prefix));
  if (stray)
    throw new PrekError(`\`${stray}\` is not in \`${prefix}\``, {
      hint: `Set the hook's \`files\` to \`^${prefix}\`.`,
    });
  return runAttached([...command, ...files.map((file) => file.slice(prefix.length).replace(/^-/, './-'))], {
    cwd: prefix,
  });
}
