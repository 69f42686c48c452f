// The entry point. It stays tiny, so that `--version` costs no more than starting Node.
import { writeSync } from 'node:fs';
import { VERSION_LINE } from '../support/version.ts';

const args = process.argv.slice(2);

if (args.length === 1 && (args[0] === '--version' || args[0] === '-V')) {
  writeSync(1, `${VERSION_LINE}\n`);
} else {
  // Should the event loop ever run dry with work pending, the exit must not read as a pass.
  process.exitCode = 2;
  import('./program.ts').then(async ({ runProgram }) => {
    process.exitCode = await runProgram(args);
  });
}
