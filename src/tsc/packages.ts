// The packages of the work tree, and what is installed for them. All paths are absolute.
import { join } from 'node:path';
import { LOCK_FILES } from '../ecosystems/names.ts';
import { packageJsonIn } from '../ecosystems/package-json.ts';
import { digest } from '../support/digest.ts';
import { isFile, namesIn, statOrNothing } from '../support/disk.ts';
import { pathWithin, trueFolder, upward } from '../support/paths.ts';

const DEPENDENCY_KEYS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** Whether a path lies in the work tree, and in no installed package. */
export function isOwn(root: string, path: string): boolean {
  return pathWithin(root, path)?.split('/').includes('node_modules') === false;
}

/** The folder of the nearest package.json that has a name or lies at the top. One with no name only sets `type`. */
export function packageOf(root: string, folder: string): string {
  return upward(folder).find((one) => one === root || packageJsonIn(one)?.name !== undefined) ?? root;
}

/** The package of the work tree that an import of this name leads to. */
export function memberNamed(root: string, folder: string, name: string): string | undefined {
  const link = upward(folder)
    .map((one) => join(one, 'node_modules', name))
    .find(statOrNothing);
  const target = link && trueFolder(link);
  return target && isOwn(root, target) ? target : undefined;
}

export function membersNeededBy(root: string, folder: string): string[] {
  const manifest = packageJsonIn(folder);
  const names = DEPENDENCY_KEYS.flatMap((key) => Object.keys(manifest?.[key] ?? {}));
  return names.flatMap((name) => memberNamed(root, folder, name) ?? []);
}

/** As `a` and `@scope/b`. */
export function packagesIn(modules: string): string[] {
  return namesIn(modules).flatMap((name) =>
    name.startsWith('@') ? namesIn(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
  );
}

/** Changes when a package that the folder can import comes or goes. */
export function installedFor(folder: string): string {
  const lockFiles = upward(folder).flatMap((one) => LOCK_FILES.npm.map((name) => join(one, name)));
  return digest([
    upward(folder).flatMap((one) => packagesIn(join(one, 'node_modules')).filter((name) => !name.startsWith('.'))),
    lockFiles.filter(isFile).map((file) => statOrNothing(file)?.size),
  ]);
}

/** Of the package that holds the program, or else of the one that it would import. */
export function typescriptVersionOf(program: string): string {
  const manifests = upward(trueFolder(program)).flatMap((one) => [one, join(one, 'node_modules/typescript')]);
  const { version = '' } = manifests.map(packageJsonIn).find((one) => one?.name === 'typescript') ?? {};
  return String(version).replace(/[^\w.-]/g, '');
}
