import { mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { changedPaths, isGenerated, linesOf, only } from './tree.js';

/** A work tree of the seed's repository. All that is done to it is noted in the history. */
export class WorkTree {
  constructor(world, root) {
    Object.assign(this, { world, root });
  }

  note(text) {
    this.world.history.push(this.root === this.world.box.root ? text : `(${basename(this.root)}) ${text}`);
  }

  /** Sets no hook off. */
  async sh(script) {
    this.note(`$ ${script}`);
    await this.ask(`git() { command git -c core.hooksPath=/dev/null "$@"; }; ${script}`);
  }

  /** Gives the output. */
  ask(script) {
    return this.world.launcher.sh(script, this.root, this.world.box.env);
  }

  /** Calls an edit with the tree on the disk, and writes the difference. Gives what the edit does. */
  edit(change, ...more) {
    const { random, traits, history } = this.world;
    const before = this.disk();
    const after = new Map(before);
    const result = change(after, random, ...more);
    const paths = changedPaths(before, after);
    if (paths.length > 0) this.note(`${change.name}:\n${paths.map((path) => diff(path, before, after)).join('\n')}`);
    for (const path of paths) {
      const file = join(this.root, path);
      if (!after.has(path)) {
        rmSync(file);
        continue;
      }
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, after.get(path));
      // Each write has a second of its own, or git itself would miss it.
      if (traits.isAged) utimesSync(file, 1e9 + history.length, 1e9 + history.length);
    }
    return result;
  }

  disk() {
    const filesIn = (prefix) =>
      readdirSync(join(this.root, prefix), { withFileTypes: true }).flatMap((entry) => {
        const path = prefix + entry.name;
        if (path === '.git' || path === 'node_modules') return [];
        return entry.isDirectory() ? filesIn(`${path}/`) : [[path, readFileSync(join(this.root, path), 'utf8')]];
      });
    return new Map(filesIn(''));
  }

  /** The trees of revisions, or `--cached` for the index, each with the generated files that are on the disk now. */
  async trees(...revisions) {
    const listed = await this.ask(revisions.map(listTree).join('; echo; '));
    return listed.split('\n\n').map((listing) => this.withGenerated(listing));
  }

  withGenerated(listing) {
    const tree = only(this.disk(), isGenerated);
    for (const [, path, line] of listing.matchAll(/([^:\n]+)\0(.*)/g))
      tree.set(path, `${tree.get(path) ?? ''}${line}\n`);
    return tree;
  }
}

/** One process gives every line of every file. */
export function listTree(revision) {
  return `git grep --threads=1 -z -e '' ${revision} --`;
}

function diff(path, before, after) {
  if (!after.has(path)) return `    ${path} is deleted`;
  if (!before.has(path) && path === 'eslint.config.mjs') return `    ${path}`;
  const [old, now] = [before, after].map((tree) => linesOf(tree, path));
  return [
    ...old.filter((line) => !now.includes(line)).map((line) => `    ${path} - ${line}`),
    ...now.filter((line) => !old.includes(line)).map((line) => `    ${path} + ${line}`),
  ].join('\n');
}
