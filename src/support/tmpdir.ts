import { join } from 'node:path';
import { statOrNothing } from './disk.ts';
import { IS_WINDOWS } from './environment.ts';

/** Where temporary files go when no variable says otherwise. */
export function systemTemporaryFolder(): string {
  const { LOCALAPPDATA, SystemRoot = 'C:\\Windows' } = process.env;
  return IS_WINDOWS ? join(LOCALAPPDATA ?? SystemRoot, 'Temp') : '/tmp';
}

/** An editor or a terminal can outlive the folder that it was given, and git, installers and hooks would all fail on it. */
export function mendTemporaryVariables(): void {
  for (const name of ['TMPDIR', 'TMP', 'TEMP']) {
    const folder = process.env[name];
    if (folder && /[\\/]/.test(folder) && !statOrNothing(folder)) process.env[name] = systemTemporaryFolder();
  }
}
