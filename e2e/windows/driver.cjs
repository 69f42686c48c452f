// Runs under node.exe. It starts one program with Windows' own pipes and environment, and writes down how that ended.
const { spawn } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');

const requestFile = process.argv[2];
const { file, args, cwd, env, input } = JSON.parse(readFileSync(requestFile, 'utf8'));
const inherited = Object.entries(process.env).filter(([name]) =>
  /^(SystemRoot|SystemDrive|windir|ComSpec|PATHEXT|WINE.*)$/i.test(name),
);
const result = { stdout: '', stderr: '', all: '' };
const finish = (exitCode) => writeFileSync(`${requestFile}.result`, JSON.stringify({ ...result, exitCode }));

const child = spawn(file, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
for (const name of ['stdout', 'stderr']) {
  child[name].setEncoding('utf8').on('data', (text) => {
    result[name] += text;
    result.all += text;
  });
}
child.stdin.on('error', () => {}).end(input);
child.on('error', (error) => {
  result.all += error.message;
});
child.on('close', finish);
