import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeTree } from '../helpers/tree.js';

// A tree is a Map from a path to its entry: `{ mode, id, marks }` from git, or `{ mode, text, isLink }` from the disk.

/** Only `--debug` shows intent-to-add along with the other marks. */
export const LIST_INDEX = 'git ls-files -z --stage --debug';
const MARKS = { 'assume-unchanged': 0x8000, 'intent-to-add': 0x20000000, 'skip-worktree': 0x40000000 };

const QUERIES = {
  index: LIST_INDEX,
  main: 'git ls-tree -rz main',
  side: 'git ls-tree -rz side',
  base: 'git ls-tree -rz origin/main',
  branches: 'git for-each-ref refs/heads',
  config: 'git config --local --list',
  objects: 'git cat-file --batch-all-objects --batch',
  fsck: 'git -c advice.sparseIndexExpanded=false fsck --no-dangling --no-progress 2>&1 || echo "exit code $?"',
};

/** The repository as git and the disk have it. A question that git cannot answer any more gets an empty answer. */
export async function observe(box, { work }, questions) {
  const script = questions.map((name) => `{ ${QUERIES[name]}; } >"$OUT/answer.${name}" || true`).join('\n');
  await box.sh(`cd "$WORK"\n${script}`);
  const parsers = { index: parseIndex, main: parseTree, side: parseTree, base: parseTree, objects: parseBlobs };
  const answers = questions.map((name) => [name, (parsers[name] ?? String)(read(box.out, `answer.${name}`))]);
  return { ...Object.fromEntries(answers), disk: readDisk(work), kept: readDisk(box.path('.git/prek')) };
}

/** What each call of the spy saw, with paths from the top of the judged tree. */
export function readSightings(box) {
  return readdirSync(join(box.out, 'seen'))
    .map((name) => join(box.out, 'seen', name))
    .filter((folder) => existsSync(join(folder, 'named')))
    .map((folder) => {
      const project = read(folder, 'project').trim();
      const named = read(folder, 'named').split('\0').filter(Boolean);
      return {
        project,
        named: named.map((name) => project + name.replace(/^\.\//, '')),
        tree: new Map([...readDisk(join(folder, 'tree'))].map(([path, entry]) => [project + path, entry])),
        late: existsSync(join(folder, 'late')),
      };
    });
}

/** A folder has an entry too, with no text. */
export function readDisk(root) {
  return new Map(
    Object.entries(existsSync(root) ? describeTree(root) : {}).map(([path, description]) => {
      const [, mode, arrow, text] = /^(\d+) (-> )?(.*)$/s.exec(description);
      return [path, text === 'folder' ? { mode } : { mode, text, isLink: Boolean(arrow) }];
    }),
  );
}

export function parseIndex(listing) {
  const entries = listing.matchAll(/(\d{6}) (\w+) \d\t([^\0]+)\0.*?flags: (\w+)\n/gs);
  const marksIn = (flags) => Object.keys(MARKS).filter((mark) => Number.parseInt(flags, 16) & MARKS[mark]);
  return new Map([...entries].map(([, mode, id, path, flags]) => [path, { mode, id, marks: marksIn(flags) }]));
}

function parseTree(listing) {
  const entries = listing.matchAll(/(\d{6}) blob (\w+)\t([^\0]+)\0/g);
  return new Map([...entries].map(([, mode, id, path]) => [path, { mode, id }]));
}

/** The text of each blob, by its id. */
function parseBlobs(batch) {
  const blobs = new Map();
  const header = /(\w+) (\w+) (\d+)\n/y;
  for (let match = header.exec(batch); match; match = header.exec(batch)) {
    const end = header.lastIndex + Number(match[3]);
    if (match[2] === 'blob') blobs.set(match[1], batch.slice(header.lastIndex, end));
    header.lastIndex = end + 1;
  }
  return blobs;
}

export function read(folder, name) {
  return readFileSync(join(folder, name), 'latin1');
}
