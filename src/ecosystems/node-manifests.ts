// The files that declare the packages and workspaces of npm, Yarn, Bun and pnpm.
import { foldersAbove } from '../support/paths.ts';
import { json5Parser, jsonParser, type Manifest, parseAll, yamlParser } from './manifest.ts';
import type { Manifests } from './package.ts';

export const PNPM_WORKSPACE = 'pnpm-workspace.yaml';
export const YARN_SETTINGS = '.yarnrc.yml';
export const NODE_FILES = ['package.json', 'package.json5', 'package.yaml', PNPM_WORKSPACE, YARN_SETTINGS];

/** Each by its folder. */
export interface NodeManifests {
  manifests: Map<string, Manifest>;
  pnpmFiles: Map<string, Manifest>;
  yarnFiles: Map<string, Manifest>;
}

export async function readNodeManifests(files: Manifests): Promise<NodeManifests> {
  const pnpmFiles = await parseAll(files, PNPM_WORKSPACE, yamlParser);
  // Haskell's hpack has this name too, and a dialect of its own.
  const inYaml = [...(await parseAll(files, 'package.yaml', yamlParser))].filter(
    ([, { path, fault }]) => !fault || foldersAbove(path).some((prefix) => pnpmFiles.has(prefix)),
  );
  // Of several in one folder, pnpm takes the last of these.
  const manifests = new Map([
    ...inYaml,
    ...(await parseAll(files, 'package.json5', json5Parser)),
    ...(await parseAll(files, 'package.json', jsonParser)),
  ]);
  // Most say nothing of dependencies, and are not worth loading a parser for.
  const telling = files.paths.filter(
    (path) => path.endsWith(YARN_SETTINGS) && /packageExtensions|catalog/.test(String(files.read(path))),
  );
  return { manifests, pnpmFiles, yarnFiles: await parseAll({ ...files, paths: telling }, YARN_SETTINGS, yamlParser) };
}
