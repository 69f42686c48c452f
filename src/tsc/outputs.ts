// Which files of the work tree tsc makes from others.
import { packageScripts } from '../ecosystems/package-json.ts';
import { groupBy } from '../support/collections.ts';
import { upward } from '../support/paths.ts';
import { packageOf } from './packages.ts';
import type { Project } from './projects.ts';

const ONLY_TSC = /^(vue-)?tsc\b[^&|;]*$/;

export interface Outputs {
  /** Picks, among the work tree's files, those that tsc is to make anew. */
  among(files: string[]): Set<string>;
  mayLieIn(folder: string): boolean;
  /** What has to go when this source does. */
  of(source: string): string[];
}

export function outputsOf(root: string, libraries: Project[]): Outputs {
  // Where a bundler writes to the same folder, what tsc does not make is the bundler's.
  const isBuiltByTsc = ({ folder }: Project): boolean =>
    ONLY_TSC.test(packageScripts(packageOf(root, folder)).get('build') ?? 'tsc');
  const holdsNoSource = ({ folder }: Project, output: string): boolean => !upward(folder).includes(output);
  const whollyMade = new Set(
    libraries.filter(isBuiltByTsc).flatMap((one) => one.outputFolders.filter((output) => holdsNoSource(one, output))),
  );
  const byFolder = groupBy(libraries, ({ rootFolder }) => rootFolder);
  const librariesAround = (file: string): Project[] => upward(file).flatMap((folder) => byFolder.get(folder) ?? []);
  const around = new Set(
    libraries.flatMap(({ buildInfo, outputFolders }) => [buildInfo, ...outputFolders].flatMap(upward)),
  );
  return {
    mayLieIn: (folder) => around.has(folder),
    among: (files) =>
      new Set([
        ...libraries.map(({ buildInfo }) => buildInfo),
        ...files.filter((file) => upward(file).some((folder) => whollyMade.has(folder))),
        ...files.flatMap((file) => librariesAround(file).flatMap((library) => library.outputsOf(file))),
      ]),
    // The state goes too, or tsc would not write them again if the source came back.
    of: (source) =>
      librariesAround(source).flatMap((library) => {
        const outputs = library.outputsOf(source);
        return outputs.length > 0 ? [...outputs, library.buildInfo] : [];
      }),
  };
}
