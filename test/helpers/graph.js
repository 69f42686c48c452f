import { ECOSYSTEMS } from '../../src/ecosystems/ecosystems.ts';
import { graphOf } from '../../src/workspace/graph/graph.ts';
import { fromPackagesAround } from '../../src/workspace/graph/nesting.ts';

/** The graph of these files. An object is written as JSON, and null cannot be read. `projects` have hooks. */
export async function read(files, sources = {}, projects = []) {
  const bytesOf = (file) => Buffer.from(file.constructor === Object ? JSON.stringify(file) : file);
  const paths = Object.keys(files).sort();
  const bytesAt = (path) => (paths.includes(path) && files[path] !== null ? bytesOf(files[path]) : undefined);
  const isFolder = (path) => paths.some((other) => other.startsWith(`${path}/`));
  const manifests = {
    paths,
    read: bytesAt,
    readOther: async (path) => bytesAt(path),
    kindOf: (path) => (paths.includes(path) ? 'file' : isFolder(path) ? 'folder' : undefined),
    search: async () => new Map(Object.entries(sources)),
  };
  const declared = projects.map((prefix) => ({ prefix, dependencies: [], pins: [] }));
  for (const { name, packagesIn } of ECOSYSTEMS)
    for (const one of await packagesIn(manifests)) declared.push({ ...one, ecosystem: name });
  const graph = graphOf([...declared, ...fromPackagesAround(declared)]);
  const folders = [...graph.values()];
  return {
    graph,
    edges: folders.flatMap(({ prefix, dependencies }) => dependencies.map((other) => `${prefix}>${other}`)).sort(),
    unreadable: folders.flatMap(({ prefix, unreadable }) => (unreadable.length > 0 ? prefix : [])).sort(),
    pins: Object.fromEntries(folders.map(({ prefix, pins }) => [prefix, pins.map(({ path }) => path)])),
    faults: [...new Set(declared.flatMap(({ fault }) => fault ?? []))],
  };
}

export const edges = async (...args) => (await read(...args)).edges;
