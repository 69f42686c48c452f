// Preloaded into the command: it prints the files that are loaded when the first process starts.
const childProcess = require('node:child_process');
const { basename } = require('node:path');

const { spawn } = childProcess;
childProcess.spawn = (...args) => {
  childProcess.spawn = spawn;
  console.error(JSON.stringify(Object.keys(require.cache).map((file) => basename(file))));
  return spawn(...args);
};
