// How to get a missing program, in the words of the project's own package manager.
import { join } from 'node:path';
import { PACKAGE_MANAGERS, type PackageManager } from '../../ecosystems/names.ts';
import { packageDependencies, packageJsonIn } from '../../ecosystems/package-json.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';
import { TOOLS } from '../../tools/table.ts';
import { foldersUpFrom, type Place } from './installed.ts';

export function installHint(program: string, project: Place): string {
  const tool = TOOLS.find((row) => row.program === program);
  const folders = foldersUpFrom(project);
  // uv makes the project's environment, so it cannot come from there.
  if (tool?.ecosystem === 'system' || tool?.program === 'uv')
    return `Install \`${tool.package}\` with your system's package manager.`;
  if (tool?.ecosystem === 'go')
    return `Install \`${tool.package}\` with your system's package manager, in a version that knows the Go of \`go.mod\`.`;
  if (tool?.ecosystem === 'rustup')
    return `Install Rust with rustup, and run \`rustup component add ${tool.package}\`.`;
  const { name, add, sync, locks } = managerOf(tool?.ecosystem ?? 'npm', folders);
  if (!tool) {
    const example = folders.some((folder) => isFile(join(folder, 'package.json'))) ? ` (\`${add} PACKAGE\`)` : '';
    return `Install it in \`node_modules\`${example} or \`.venv\`, or put it on PATH.`;
  }
  const lockFiles = folders.flatMap((folder) => locks.map((lock) => join(folder, lock)));
  const isListed =
    tool.ecosystem === 'npm'
      ? folders.some((folder) => packageDependencies(folder).has(tool.package))
      : lockFiles.some((file) => textOrNothing(file)?.includes(`name = "${tool.package}"`));
  // pnpm refuses to add to the root of a workspace unless it is told to.
  const isWorkspace = name === 'pnpm' && folders.some((folder) => isFile(join(folder, 'pnpm-workspace.yaml')));
  const command = isListed ? sync : `${add}${isWorkspace ? ' -w' : ''} ${tool.package}`;
  return `Run \`${command}\`${tool.ecosystem === 'pypi' ? ', with the environment in `.venv` or activated' : ''}.`;
}

function managerOf(ecosystem: keyof typeof PACKAGE_MANAGERS, folders: string[]): PackageManager {
  const managers = PACKAGE_MANAGERS[ecosystem];
  const usedIn = (folder: string): PackageManager | undefined => {
    const declared = String(packageJsonIn(folder)?.packageManager);
    return (
      managers.find(({ name }) => declared.startsWith(`${name}@`)) ??
      managers.find(({ locks, marks }) => [...locks, ...marks].some((name) => isFile(join(folder, name))))
    );
  };
  return folders.map(usedIn).find(Boolean) ?? (managers.at(-1) as PackageManager);
}
