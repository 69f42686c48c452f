import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';

/** Every path under `root` but .git, with its permissions and its bytes or link target. */
export function describeTree(root) {
  const tree = {};
  const visit = (relative) => {
    const at = (name) => Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')]);
    for (const name of readdirSync(at(relative), 'latin1')) {
      const path = relative + name;
      if (path === '.git') continue;
      const stats = lstatSync(at(path));
      if (stats.isDirectory()) visit(`${path}/`);
      const content = stats.isFile()
        ? readFileSync(at(path), 'latin1')
        : stats.isSymbolicLink()
          ? `-> ${readlinkSync(at(path))}`
          : 'folder';
      tree[path] = `${(stats.mode & 0o777).toString(8)} ${content}`;
    }
  };
  visit('');
  return tree;
}

/** Adds what `describeTree` has described. */
export function writeTree(root, tree) {
  for (const [name, description] of Object.entries(tree)) {
    const path = Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')]);
    const [, mode, arrow, text] = /^(\d+) (-> )?(.*)$/s.exec(description);
    mkdirSync(text === 'folder' ? path : path.subarray(0, path.lastIndexOf('/')), { recursive: true });
    if (arrow) symlinkSync(text, path);
    else if (text !== 'folder') writeFileSync(path, text, { encoding: 'latin1', mode: Number.parseInt(mode, 8) });
  }
}

/** Commits some files, stages one change, and then leaves every kind of unstaged change. */
export async function makeMess(box) {
  const { exitCode, all } = await box.sh(String.raw`
    mkdir -p gone/deep to-file to-link
    for f in edited private deleted gone/deep/f mode to-folder to-file/f to-link/f was-file "$(printf 'odd\377\nname')"; do seq 9 >"$f"; done
    printf '\0\1' >binary; ln -s edited link; ln -s edited was-link; seq 9 >staged.txt
    git add -A; git commit -qnm base
    sed -i.bak 2s/.*/bad/ staged.txt; rm staged.txt.bak; git add staged.txt

    for f in edited private staged.txt odd*; do echo PRECIOUS >>"$f"; done
    chmod 600 private; chmod +x mode; printf '\0\2' >binary
    mv to-link elsewhere; ln -s elsewhere to-link
    rm -r deleted gone to-folder to-file link was-link was-file
    mkdir to-folder; echo PRECIOUS | tee to-folder/new to-file was-link draft untracked
    ln -s private link; ln -s edited was-file; git add -N draft`);
  if (exitCode !== 0) throw new Error(all);
  return box;
}
