// What in a package.json would give git's hooks back to another manager.
import { join } from 'node:path';
import { packageDependencies, packageScripts } from '../ecosystems/package-json.ts';
import type { Repository } from '../git/repository.ts';
import { INSTALL_SCRIPTS, nestedPackages } from '../git/shims/managers.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';

/** These put their hooks in place whenever their package is installed. */
const SELF_INSTALLING = ['lefthook', '@evilmartians/lefthook', 'simple-git-hooks'];

/** In the folder's package, or in one whose script climbs out. */
export async function comebacks(repo: Repository, folder: string): Promise<Diagnostic[]> {
  // Any other nested package may well be a template or a fixture.
  const climbsOut = (other: string): boolean => {
    const scripts = packageScripts(other);
    return INSTALL_SCRIPTS.some((script) => /\bcd \.\./.test(scripts.get(script) ?? ''));
  };
  return [...new Set([folder, ...(await nestedPackages(repo)).filter(climbsOut)])].flatMap(comebacksIn);
}

function comebacksIn(folder: string): Diagnostic[] {
  const [scripts, dependencies] = [packageScripts(folder), packageDependencies(folder)];
  const name = `\`${displayPath(join(folder, 'package.json'))}\``;
  const outcome = "may take git's hooks back when packages are next installed";
  const byScript = INSTALL_SCRIPTS.flatMap((script) => {
    const manager = /\b(husky|lefthook|simple-git-hooks)\b/.exec(scripts.get(script) ?? '')?.[0];
    const message = `the \`${script}\` script of ${name} runs ${manager}, which ${outcome}`;
    return manager ? [{ message, hint: 'Have it run `prek install --take-over` instead.' }] : [];
  });
  const byPackage = SELF_INSTALLING.filter((manager) => dependencies.has(manager)).map((manager) => ({
    message: `${name} depends on ${manager}, which ${outcome}`,
    hint: 'Remove that package.',
  }));
  return [...byScript, ...byPackage];
}
