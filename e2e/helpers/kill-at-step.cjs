// Preloaded into the command: kills it just before its Nth change to the disk.
const fs = require('node:fs');

let stepsLeft = Number(process.env.KILL_AT_STEP);
delete process.env.NODE_OPTIONS;
for (const name of ['rename', 'unlink', 'rmdir', 'writeFile', 'copyFile', 'symlink', 'chmod']) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...args) => {
    // Writes to the caches come and go from run to run.
    const isCache = /[\\/](results|\.code-cache)[\\/]/.test(String(args[0]));
    if (!isCache && --stepsLeft === 0) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}
process.on('exit', () => process.env.KILL_AT_STEP === '0' && console.error(`steps: ${-stepsLeft}`));
