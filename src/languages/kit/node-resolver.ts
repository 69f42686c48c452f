// NODE_PATH only serves `require`. This file, preloaded into a Node hook, lets `import` find its packages too:
// a flat ESLint config imports its plugins, and Prettier looks for its own below the current folder.

import { join } from 'node:path';
import { textOrNothing, writeWhole } from '../../support/disk.ts';

const NAME = 'resolve.cjs';

// It runs in the hook's own Node, which may be far older than ours.
const SOURCE = String.raw`const Module = require('module');
const { pathToFileURL } = require('url');

const here = pathToFileURL(process.cwd() + '/').href;
const parentURL = pathToFileURL(__dirname + (process.platform === 'win32' ? '/_' : '/lib/_')).href;

// The package to seek in the environment instead. Any other failure stands.
function packageOf(specifier, importer, error) {
  const name = specifier.startsWith(here) ? specifier.slice(here.length) : specifier;
  if (importer && error && error.code === 'ERR_MODULE_NOT_FOUND' && /^[@\w][^:]*$/.test(name)) return name;
  throw error;
}

function resolveInThread(specifier, context, next) {
  const importer = context.parentURL;
  try {
    return next(specifier, context);
  } catch (error) {
    const name = packageOf(specifier, importer, error);
    try {
      return next(name, { ...context, parentURL });
    } catch (_) {
      throw error;
    }
  }
}

exports.resolve = async (specifier, context, next) => {
  const importer = context.parentURL;
  try {
    return await next(specifier, context);
  } catch (error) {
    return next(packageOf(specifier, importer, error), { ...context, parentURL }).catch(() => Promise.reject(error));
  }
};

// Node 25 deprecates register(). Before that, registerHooks() mixes badly with the loaders of other tools.
if (parseInt(process.versions.node) >= 25) {
  Module.registerHooks({ resolve: resolveInThread });
} else if (Module.register) {
  const threads = require('worker_threads');
  // register() starts a thread that preloads this file too, and must not start another. In a worker of 22.2 it hangs.
  const isLoader = threads.isInternalThread || threads.getEnvironmentData(__filename);
  if (threads.isMainThread || !(isLoader || process.version.startsWith('v22.2.'))) {
    threads.setEnvironmentData(__filename, true);
    Module.register(pathToFileURL(__filename));
    threads.setEnvironmentData(__filename, undefined);
  }
}
`;

export function writeResolver(folder: string): void {
  writeWhole(join(folder, NAME), SOURCE);
}

/** The file to preload, if the environment has one. That of another release is replaced, which spares a rebuild. */
export function currentResolver(folder: string): string | undefined {
  const path = join(folder, NAME);
  const text = textOrNothing(path);
  if (text === undefined) return undefined;
  try {
    if (text !== SOURCE) writeResolver(folder);
  } catch {
    // In a store that cannot be written, the one that is there still serves.
  }
  return path;
}
