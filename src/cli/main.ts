// The entry point. It stays tiny, since no cache can hold the code that loads the cache.
import { takesShortcut } from '../support/shortcuts.ts';
import { ChunkLoader } from './code-cache.ts';

const args = process.argv.slice(2);
const loader = takesShortcut('code-cache') ? new ChunkLoader(args) : undefined;
const { start } = (loader?.require ?? require)('./start.js') as typeof import('./start.ts');

// Should the event loop ever run dry with work pending, the exit must not read as a pass.
process.exitCode = 2;
start(args).then((code) => {
  loader?.save(code);
  // Output is written synchronously, so nothing is lost by not waiting for Node to take its heap apart.
  process.exit(code);
});
