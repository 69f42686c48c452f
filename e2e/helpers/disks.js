// Disks that take several spellings for one name. Each mounts on a folder, and returns what unmounts it.
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';

const FOLDING_DISK = fileURLToPath(new URL('folding-disk.py', import.meta.url));
const works = (...argv) => !execaSync(argv[0], argv.slice(1), { reject: false }).failed;
const mayMount = process.getuid?.() === 0 && existsSync('/dev/fuse');

export const exfat = {
  isAvailable: mayMount && existsSync('/dev/loop-control') && works('which', 'mount.exfat-fuse', 'mkfs.exfat'),
  mount(folder) {
    execaSync('truncate', ['-s', '64M', `${folder}.img`]);
    execaSync('mkfs.exfat', [`${folder}.img`]);
    execaSync('mount', ['-t', 'exfat-fuse', '-o', 'loop', `${folder}.img`, folder]);
    return () => execaSync('umount', ['--lazy', folder]);
  },
};

/** A stand-in for APFS, since no disk that Linux mounts everywhere folds accents. */
export const folding = {
  isAvailable: mayMount && works('/usr/bin/python3', '-c', 'import fusepy'),
  mount(folder) {
    mkdirSync(`${folder}.source`);
    execaSync('/usr/bin/python3', [FOLDING_DISK, `${folder}.source`, folder], { stdio: 'ignore' });
    return () => execaSync('umount', ['--lazy', folder]);
  },
};
