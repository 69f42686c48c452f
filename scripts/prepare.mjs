// npm runs this when it installs from a checkout or a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// For `npm install --global GIT_URL`, npm passes `--global` on to the install that should fetch our build tools.
if (!existsSync('node_modules/rolldown')) {
  execSync('npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts', { stdio: 'inherit' });
}
await import('./build.mjs');
