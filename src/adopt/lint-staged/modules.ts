// Follows the relative imports of a JavaScript config, as far as the text of each file tells.
import { dirname, resolve } from 'node:path';
import { decodeConfig } from '../../config/decode.ts';
import { readConfigFile } from '../../config/file.ts';
import { isFile } from '../../support/disk.ts';
import { errorCode, PrekError } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { type Exports, exportsOf, type Load } from './script.ts';
import type { Leave } from './tasks.ts';

const ENDINGS = ['', '.js', '.json', '.ts', '/index.js'];

/** Undefined for a file that cannot be read, or is still being read. */
type Modules = Map<string, Exports | undefined>;

/** Throws a `SyntaxError` or a `TooMuchToImport`. Undefined if nothing is exported. */
export function exportOf(file: string, text: string, leave: Leave): unknown {
  const modules: Modules = new Map([[file, undefined]]);
  return exportsOf(displayPath(file), text, leave, loaderFor(file, modules)).get('default');
}

/** A package is not followed, since its next version may say something else. */
function loaderFor(importer: string, modules: Modules): Load {
  return (specifier) => {
    if (!/^\.\.?\//.test(specifier) || /node_modules|\0/.test(specifier)) return undefined;
    const file = ENDINGS.map((ending) => resolve(dirname(importer), specifier + ending)).find(isFile);
    if (file === undefined) return undefined;
    if (!modules.has(file)) modules.set(file, undefined).set(file, plainExportsOf(file, modules));
    return modules.get(file);
  };
}

function plainExportsOf(file: string, modules: Modules): Exports | undefined {
  let isPlain = true;
  const leave: Leave = () => {
    isPlain = false;
  };
  try {
    const text = decodeConfig(file, readConfigFile(file));
    if (file.endsWith('.json')) return new Map([['default', JSON.parse(text)]]);
    const exported = exportsOf(displayPath(file), text, leave, loaderFor(file, modules));
    return isPlain ? exported : undefined;
  } catch (error) {
    if (error instanceof PrekError || error instanceof SyntaxError || errorCode(error)) return undefined;
    throw error;
  }
}
