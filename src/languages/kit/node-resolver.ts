// NODE_PATH only serves `require`. These files, written into a Node environment, let `import` find its packages too:
// a flat ESLint config imports its plugins, and Prettier looks for its own below the current folder.

export const RESOLVER_PRELOAD = 'resolve.cjs';

export const RESOLVER_FILES = {
  [RESOLVER_PRELOAD]: `if (require('node:worker_threads').isMainThread) {
  require('node:module').register?.('./resolve.mjs', require('node:url').pathToFileURL(__filename));
}
`,
  'resolve.mjs': `import { pathToFileURL } from 'node:url';

const parentURL = new URL(process.platform === 'win32' ? './_' : './lib/_', import.meta.url).href;
const here = pathToFileURL(process.cwd() + '/').href;

export async function resolve(specifier, context, next) {
  const importer = context.parentURL;
  try {
    return await next(specifier, context);
  } catch (error) {
    const name = specifier.startsWith(here) ? specifier.slice(here.length) : specifier;
    if (error?.code !== 'ERR_MODULE_NOT_FOUND' || !importer || !/^[@\\w][^:]*$/.test(name)) throw error;
    try {
      return await next(name, { ...context, parentURL });
    } catch {
      throw error;
    }
  }
}
`,
};
