// Preloaded into the command: it takes the system for macOS, and finds no /proc. `ps` still works.
const fs = require('node:fs');

Object.defineProperty(process, 'platform', { value: 'darwin' });
for (const name of ['readFileSync', 'readlinkSync', 'readdirSync']) {
  const original = fs[name];
  fs[name] = (path, ...rest) => original(String(path).startsWith('/proc') ? '/no/such/place' : path, ...rest);
}
