import { mkdirSync, renameSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { exfat, folding } from './helpers/disks.js';
import { CONFIG, Sandbox, shell } from './helpers/sandbox.js';

const [NFC, NFD] = ['NFC', 'NFD'].map((form) => 'caf\u00e9'.normalize(form));
const spy = (id) => shell(id, `for f; do echo "${id} $f"; done >>$OUT/log`, { files: 'txt$' });

function boxOn(disk) {
  const box = new Sandbox();
  if (process.platform !== 'linux') return box;
  mkdirSync(box.path('../disk'));
  onTestFinished(disk.mount(box.path('../disk')));
  box.env.OUT = box.path('../disk');
  box.root = box.path('../disk/repo');
  mkdirSync(box.root);
  box.git('init', '-q', '--template=');
  return box;
}

/** Puts a file in the index under exactly this path, as a commit from another system would. */
function addAs(box, path) {
  const id = box.git('hash-object', '-w', path);
  box.git('-c', 'core.ignoreCase=false', 'update-index', '--add', '--cacheinfo', `100644,${id},${path}`);
}

describe.for([
  { name: 'in other capitals', disk: exfat, indexed: 'api', onDisk: 'API' },
  { name: 'decomposed', disk: folding, indexed: NFC, onDisk: NFD },
  { name: 'composed', disk: folding, indexed: NFD, onDisk: NFC },
])('a folder that the disk has $name', ({ disk, indexed, onDisk }) => {
  // Git for macOS composes the names that it is given, so it cannot make these indexes.
  const check = test.runIf(process.platform === 'linux' ? disk.isAvailable : disk === exfat);

  function respelledBox() {
    const box = boxOn(disk).config([spy('root')]);
    box.config([spy('own')], { folder: indexed }).config([spy('deep')], { folder: `${indexed}/sub` });
    box.commit().write({ [`${indexed}/a.txt`]: 'a\n', [`${indexed}/sub/b.txt`]: 'b\n' });
    box.stage();
    renameSync(box.path(indexed), box.path('between'));
    renameSync(box.path('between'), box.path(onDisk));
    return box;
  }
  const own = ['deep b.txt', 'own a.txt', 'own sub/b.txt'];
  const all = [...own, `root ${indexed}/a.txt`, `root ${indexed}/sub/b.txt`];

  check('is one project, with its files, in every mode', async () => {
    const box = respelledBox();
    expect(await box.sees('run')).toEqual(all);
    expect(await box.sees('run -a')).toEqual(all);
    for (const folder of [indexed, onDisk]) {
      expect(await box.sees(`run --files ${folder}/a.txt ${folder}/sub/b.txt ${onDisk}/a.txt`)).toEqual(all);
      expect(await box.sees(`run --directory ${folder}`)).toEqual(all);
    }
    expect(await box.sees(['run', '--files', box.path(`../REPO/${onDisk}/a.txt`)])).toEqual([all[1], all[3]]);
    box.git('commit', '-qm', 'files');
    expect(await box.sees('run --last-commit')).toEqual(all);
    box.git('commit', '-qm', 'later', '--allow-empty');
    expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1')).toEqual(all);
    expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1', { cwd: onDisk })).toEqual(own);
  });

  check('can be entered, selected and skipped under either spelling', async () => {
    const box = respelledBox();
    for (const folder of [indexed, onDisk]) {
      for (const args of ['run', 'run -a', 'run --files a.txt sub/b.txt', 'run --glob **/*.txt'])
        expect(await box.sees(args, { cwd: folder }), args).toEqual(own);
      expect(await box.sees(`run ${folder}/`)).toEqual(own);
      expect(await box.sees(`run ${folder}/sub:deep`)).toEqual(['deep b.txt']);
      expect(await box.sees(`run --skip ${folder}/`)).toEqual(all.slice(3));
    }
  });

  check('is one project when the index has both spellings', async () => {
    const box = respelledBox().write({ [`${onDisk}/c.txt`]: 'c\n' });
    for (const name of ['c.txt', CONFIG]) addAs(box, `${onDisk}/${name}`);
    for (const args of ['run', 'run -a'])
      expect(await box.sees(`${args} --skip root`)).toEqual(['deep b.txt', 'own a.txt', 'own c.txt', 'own sub/b.txt']);
  });

  check('is a project by an untracked config', async () => {
    const box = respelledBox();
    box.git('rm', '-q', '--cached', `${indexed}/${CONFIG}`);
    expect(await box.sees('run')).toEqual(all);
  });
});

test.runIf(process.platform === 'linux').for([
  ['api', 'API'],
  [NFC, NFD],
])('%s and %s stay apart on a disk that tells them apart', async ([one, other]) => {
  const box = new Sandbox().config([]).config([spy('one')], { folder: one });
  box.write({ [`${one}/a.txt`]: '', [`${other}/b.txt`]: '' }).stage();
  expect(await box.sees(`run --skip ${other}/`)).toEqual(['one a.txt']);
  box.config([spy('other')], { folder: other });
  expect(await box.sees('run')).toEqual(['one a.txt', 'other b.txt']);
});
