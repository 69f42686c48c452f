// The entry point. It stays tiny, so that `--version` costs no more than starting Node.
import { writeSync } from 'node:fs';
import { VERSION_LINE } from '../support/version.ts';
import { ChunkLoader } from './code-cache.ts';

const args = process.argv.slice(2);

if (args.length === 1 && (args[0] === '--version' || args[0] === '-V')) {
  writeSync(1, `${VERSION_LINE}\n`);
} else {
  // Should the event loop ever run dry with work pending, the exit must not read as a pass.
  process.exitCode = 2;
  const isLarge = args.includes('-a') || args.includes('--all-files');
  const purpose = args[0] === 'hook-impl' ? 'shim' : isLarge ? 'all' : 'other';
  const loader = new ChunkLoader(purpose);
  const { start } = loader.require('./start.js') as typeof import('./start.ts');
  start(args).then((code) => {
    // Only the commands that run hooks are worth the cache's making.
    if (purpose !== 'other' || args.length === 0 || args.includes('run')) loader.save(code);
    // Output is written synchronously, so nothing is lost by not waiting for Node to take its heap apart.
    process.exit(code);
  });
}
