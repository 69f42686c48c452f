// npm runs this when it installs from a checkout or a git URL.
//
// For `npm install --global GIT_URL`, npm passes `--global` on to the inner install that should fetch our build tools.
// So the tools are missing, and the global folder gets a link to a temporary clone that npm is about to delete.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

if (!existsSync('node_modules/rolldown')) {
  execSync('npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts', { stdio: 'inherit' });
}

const {
  npm_config_global: isGlobal,
  npm_config_global_prefix: prefix = '',
  _PACOTE_NO_PREPARE_: isInner,
} = process.env;
const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'prek-ts');
const isTemporaryClone = /git-clone[^\\/]*$/.test(process.cwd());
if (isGlobal && !isInner && isTemporaryClone && existsSync(installed) && realpathSync(installed) === process.cwd()) {
  unlinkSync(installed);
  mkdirSync(installed);
}

await import('./build.mjs');
