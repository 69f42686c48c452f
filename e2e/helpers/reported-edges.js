// Which folders depend on which, as each package manager tells it. None of them uses the network or runs a script.
import { posix } from 'node:path';
import { parse } from 'smol-toml';

const edge = ({ root }, from, to) =>
  [from, to].map((folder) => posix.relative(root, posix.resolve(root, folder)) || '.').join(' -> ');

async function output(box, script) {
  const { stdout, exitCode, all } = await box.sh(script);
  if (exitCode !== 0) throw new Error(`\`${script}\` failed:\n${all}`);
  return stdout;
}

const json = async (box, script) => JSON.parse(await output(box, script));

/** Each takes a sandbox that has its lock file. */
export const REPORTED_EDGES = {
  async npm(box) {
    const nodes = await json(box, "npm query '*' --package-lock-only --offline");
    const isOwn = (location) => !location.includes('node_modules');
    const targetOf = (location) => (lock.packages[location]?.link ? lock.packages[location].resolved : location);
    const lock = JSON.parse(box.read('package-lock.json'));
    return nodes
      .filter(({ location }) => isOwn(location) && location !== '')
      .flatMap(({ location, to }) =>
        to
          .map(targetOf)
          .filter(isOwn)
          .map((target) => edge(box, location, target)),
      );
  },

  async pnpm(box) {
    const members = await json(box, 'pnpm list --recursive --lockfile-only --json');
    return members.flatMap(({ path, dependencies, devDependencies, optionalDependencies }) =>
      Object.values({ ...dependencies, ...devDependencies, ...optionalDependencies }).flatMap(({ version }) => {
        const [, protocol, target] = /(?:^|@)(link|file):([^(]*)/.exec(version) ?? [];
        return protocol ? edge(box, path, posix.resolve(protocol === 'link' ? path : box.root, target)) : [];
      }),
    );
  },

  async uv(box) {
    const locked = parse(box.read('uv.lock')).package;
    const folders = new Map(
      locked.map(({ name, source }) => [name, source.editable ?? source.virtual ?? source.directory]),
    );
    return locked.flatMap((one) =>
      [
        one.dependencies ?? [],
        ...['optional-dependencies', 'dev-dependencies'].map((key) => Object.values(one[key] ?? {})),
      ]
        .flat(2)
        .filter(({ name }) => folders.get(one.name) && folders.get(name))
        .map(({ name }) => edge(box, folders.get(one.name), folders.get(name))),
    );
  },

  async cargo(box) {
    const { packages } = await json(box, 'cargo metadata --format-version 1 --no-deps --offline');
    return packages.flatMap(({ manifest_path: manifest, dependencies }) =>
      dependencies.flatMap(({ path }) => (path ? edge(box, posix.dirname(manifest), path) : [])),
    );
  },

  /** By the imports of each module's packages. */
  async go(box) {
    const edges = [];
    for (const folder of box.git('ls-files', '*go.mod').split('\n').map(posix.dirname)) {
      const format = '{{.ImportPath}} {{with .Module}}{{.Dir}}{{end}} {{join .Imports " "}}';
      const listing = await output(box, `cd ${folder}; GOPROXY=off go list -e -deps -test -f '${format}' ./...`);
      const rows = listing
        .replace(/ \[.*?\]/g, '')
        .split('\n')
        .map((line) => line.split(' '));
      const homes = new Map(rows.map(([name, home]) => [name, home]));
      const imports = rows.flatMap(([, home, ...names]) => (home === box.path(folder) ? names : []));
      const own = imports.map((name) => homes.get(name)).filter((home) => home?.startsWith(box.root));
      edges.push(...own.map((home) => edge(box, folder, home)));
    }
    return edges;
  },
};

/** Sorted, and without a folder's need of itself. */
export function distinct(edges) {
  return [...new Set(edges)].filter((one) => new Set(one.split(' -> ')).size > 1).sort();
}

export function edgesIn(graphJson) {
  const { folders } = JSON.parse(graphJson);
  return distinct(folders.flatMap(({ path, dependencies }) => dependencies.map((other) => `${path} -> ${other}`)));
}
