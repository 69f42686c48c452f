// Reads the files in which JavaScript tools keep their settings.
import { basename, join } from 'node:path';
import { load } from 'js-yaml';
import { decodeConfig } from '../config/decode.ts';
import { MAX_MANIFEST_BYTES } from '../config/document.ts';
import { readConfigFile } from '../config/file.ts';
import { packageJsonIn } from '../ecosystems/package-json.ts';
import { isFile } from '../support/disk.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';

const hint = 'Mend the file, and run `prek init` again.';

export function readText(file: string): string {
  const limit = basename(file) === 'package.json' ? { maxBytes: MAX_MANIFEST_BYTES } : {};
  return decodeConfig(displayPath(file), readConfigFile(file, limit)).replace(/\r\n?/g, '\n');
}

/** JSON or YAML, by the file's name. */
export function readData(file: string): unknown {
  const [text, isJson] = [readText(file), file.endsWith('.json')];
  try {
    return isJson ? JSON.parse(text) : load(text);
  } catch (error) {
    const reason = reasonOf(error).split('\n')[0];
    throw new PrekError(`\`${displayPath(file)}\` is not valid ${isJson ? 'JSON' : 'YAML'}: ${reason}`, { hint });
  }
}

/** What a JavaScript file exports. Undefined if only running it would tell. */
export async function plainExportOf(file: string): Promise<unknown> {
  const { exportOf } = await import('./lint-staged/modules.ts');
  let isPlain = true;
  try {
    const value = exportOf(file, readText(file), () => {
      isPlain = false;
    });
    return isPlain ? value : undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new PrekError(`\`${displayPath(file)}\` is not valid JavaScript: ${error.message}`, { hint });
  }
}

/** One key of the folder's package.json. A broken file is an error only if it may have that key. */
export function packageSetting(folder: string, key: string): unknown {
  const [manifest, file] = [packageJsonIn(folder), join(folder, 'package.json')];
  // This throws, with what is wrong.
  if (!manifest && isFile(file) && readText(file).includes(key)) readData(file);
  return manifest?.[key];
}
