import { readdirSync, renameSync, utimesSync } from 'node:fs';
import { execaSync } from 'execa';
import { expect } from 'vitest';
import { versionsNamedBy } from '../helpers/kept.js';
import { NODE, script, test, WindowsSandbox, windowsPath } from './harness.js';

const MINE = 'staged\nPRECIOUS\n';
const HOUR_AGO = new Date(Date.now() - 3_600_000);
const IN_AN_HOUR = new Date(Date.now() + 3_600_000);
const KILL_RUN = 'process.kill(process.ppid)';
const LINGER = 'setTimeout(() => {}, 60000)';
/** Writes over a.txt once it is told to. */
const LATE_WRITER = `const fs = require('fs'), out = (name) => process.env.OUT + '/' + name;
  fs.writeFileSync(out('pid'), String(process.pid));
  setTimeout(process.exit, 90000);
  setInterval(() => {
    if (!fs.existsSync(out('resume'))) return;
    fs.writeFileSync('a.txt', 'stale');
    fs.writeFileSync(out('wrote'), '');
    process.exit();
  }, 50);`;

const LISTER = String.raw`#include <windows.h>
  #include <stdio.h>
  #include <tlhelp32.h>
  int main(void) {
    HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    PROCESSENTRY32 row = {sizeof row};
    for (BOOL more = Process32First(all, &row); more; more = Process32Next(all, &row)) {
      HANDLE one = OpenProcess(PROCESS_QUERY_INFORMATION, 0, row.th32ProcessID);
      FILETIME made, other;
      if (!GetProcessTimes(one, &made, &other, &other, &other)) continue;
      long long ticks = (long long)made.dwHighDateTime << 32 | made.dwLowDateTime;
      printf("%lu %lu %lld\n", row.th32ProcessID, row.th32ParentProcessID, ticks / 10000 - 11644473600000);
    }
  }`;

function partlyStaged(code) {
  const box = new WindowsSandbox().config([script('h', code, { files: 'txt$' })]);
  return box.write({ 'a.txt': 'staged\n' }).stage().write({ 'a.txt': MINE });
}

/** Its hook starts the writer where the hook's own end does not reach it, and then does `next`. */
function withOrphan(next) {
  return partlyStaged(
    `child_process.spawn(process.execPath, [out('late.js')], { detached: true, stdio: 'ignore' }).unref(); ` +
      `const wait = setInterval(() => { if (fs.existsSync(out('pid'))) { clearInterval(wait); ${next} } }, 50)`,
  ).write({ '../late.js': LATE_WRITER });
}

/** Wine's PowerShell does nothing, so there a program stands in that prints what we ask it for. */
function processLister(box) {
  if (process.platform === 'win32') return undefined;
  execaSync('x86_64-w64-mingw32-gcc', ['-xc', '-o', box.path('../lister.exe'), '-'], { input: LISTER });
  return windowsPath(box.path('../lister.exe'));
}

function withoutTaskkill(box, powerShell) {
  box.write({
    '../swap.cjs': `const programs = require('child_process'), run = programs.execFileSync;
      const swaps = ${JSON.stringify({ 'taskkill.exe': 'missing.exe', 'powershell.exe': powerShell })};
      programs.execFileSync = (file, ...rest) => run(swaps[require('path').basename(file)] ?? file, ...rest);`,
  });
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(windowsPath(box.path('../swap.cjs')))}` } };
}

const spareIn = (box, stderr) => versionsNamedBy(box, stderr)['a.txt'];

test('work outlasts the orphan of a killed run', async () => {
  const box = withOrphan(KILL_RUN);
  await box.start('run');
  const { stderr } = await box.prek('list');
  await box.write({ '../resume': '' }).reached('wrote');
  expect([box.read('a.txt'), spareIn(box, stderr)]).toEqual(['stale', MINE]);
});

test('where neither taskkill nor PowerShell runs, a hook is still ended, and the work is copied', async () => {
  const box = withOrphan(LINGER);
  const { stderr } = await box.prek('run --timeout 15', 1, withoutTaskkill(box, 'missing.exe'));
  await box.write({ '../resume': '' }).reached('wrote');
  expect(spareIn(box, stderr)).toBe(MINE);
});

test('where taskkill fails, each process of the tree is ended', async () => {
  const box = withOrphan(LINGER);
  const { stderr } = await box.prek('run --timeout 15', 1, withoutTaskkill(box, processLister(box)));
  const { exitCode } = await box.exec(NODE, ['-e', `process.kill(${box.read('../pid')}, 0)`]);
  box.write({ '../resume': '' });
  expect([exitCode, stderr.includes('could not make sure'), box.read('a.txt')]).toEqual([1, false, MINE]);
});

test.for(['its silence', 'the start time'])('a dead run whose number was reused is known by %s', async (sign) => {
  const box = partlyStaged(`if (!fs.existsSync(out('died'))) { fs.writeFileSync(out('died'), ''); ${KILL_RUN} }`);
  await box.start('run');
  const bystander = box.write({ '../late.js': LATE_WRITER }).exec(NODE, ['late.js'], { cwd: '..' });
  await box.reached('pid');
  for (const folder of ['lock', 'journals', 'shelved'].map((name) => box.path(`.git/prek/${name}`))) {
    const [name] = readdirSync(folder);
    if (sign === 'its silence') utimesSync(`${folder}/${name}`, HOUR_AGO, HOUR_AGO);
    // A ticket from the future is never silent for long enough.
    else utimesSync(`${folder}/${name}`, IN_AN_HOUR, IN_AN_HOUR);
    renameSync(`${folder}/${name}`, `${folder}/${name.replace(/\d+(?=-t\d+-)/, box.read('../pid'))}`);
  }
  const options = withoutTaskkill(box, sign === 'its silence' ? 'missing.exe' : processLister(box));
  expect((await box.prek('run', 0, options)).stderr).toContain('Recovered');
  box.write({ '../resume': '' });
  expect([box.read('a.txt'), (await bystander).exitCode, box.exists('../wrote')]).toEqual([MINE, 0, true]);
});

test('a TEMP that is gone does not stop a run', async () => {
  const box = partlyStaged(`fs.mkdtempSync(path.join(os.tmpdir(), 'hook-'))`).write({ '../home/Temp/.keep': '' });
  await box.prek('run', 0, { env: { TEMP: 'C:\\gone', TMP: 'C:\\gone' } });
  expect(readdirSync(box.path('../home/Temp')).join()).toContain('hook-');
});
