import { script } from './harness.js';

/** Flags for `open`. The large one is libuv's UV_FS_O_EXLOCK. */
export const SHARING = { everything: 2, nothing: 2 | 0x10000000 };

/** A hook that leaves a process behind, which keeps `file` open for `ms`, or until the sandbox is gone. */
export function holder(file, { shares = 'everything', ms = 1500, saves = '' } = {}) {
  const hold = `const fd = fs.openSync(process.argv[1], ${SHARING[shares]});
    fs.writeFileSync(process.argv[2], '');
    setInterval(() => fs.existsSync(process.argv[2]) || process.exit(), 50);
    setTimeout(() => process.exit(void fs.writeSync(fd, ${JSON.stringify(saves)})), ${ms});`;
  const start = `const args = ['-e', Buffer.from('${Buffer.from(hold).toString('hex')}', 'hex').toString(), path.resolve('${file}'), out('held')];
    child_process.spawn(process.execPath, args, { cwd: path.dirname(process.execPath), detached: true, stdio: 'ignore' });
    setInterval(() => fs.existsSync(out('held')) && process.exit(), 20);`;
  return script('hold', start.replaceAll('\n', ''), { always_run: true, pass_filenames: false });
}
