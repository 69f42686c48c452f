// Whether a project asks for a tool by name, and whether the tool is there.
import { join } from 'node:path';
import { entriesAt } from '../../ecosystems/manifest.ts';
import { programFoldersOf } from '../../languages/kit/installed.ts';
import { findProgram } from '../../process/find.ts';
import { pathBetween } from '../../support/environment.ts';
import { folderOf } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Survey } from './survey.ts';

const PYTHON_MANIFEST = /^(pyproject\.toml|Pipfile|setup\.(cfg|py)|.*requirements.*\.(txt|in))$/;
/** In a compiled list, what is there only for another package. */
const INDIRECT_REQUIREMENT = /^\w.*(?:\n +--hash.*)*\s+# via(?!(?:.*\n +# {2})*? +-r ).*/gm;

/** The folders whose manifests name it. */
export function foldersDeclaring({ ecosystem, package: name }: Tool, survey: Survey): string[] {
  const inPackageJson = (path: string): boolean =>
    ['dependencies', 'devDependencies'].some((key) => entriesAt(survey.data(path), key).some(([one]) => one === name));
  // At the start of a line, or as an item of a list; not in `profile = "black"`.
  const requirement = new RegExp(String.raw`^([^#\n]*[[,])?[ \t]*["']?${name}[ \t]*([[<>=!~;@#"']|$)`, 'm');
  const inPythonManifest = (path: string): boolean =>
    requirement.test(survey.text(path).replace(INDIRECT_REQUIREMENT, ''));
  if (ecosystem === 'npm') return survey.own('package.json').filter(inPackageJson).map(folderOf);
  return ecosystem === 'pypi' ? survey.own(PYTHON_MANIFEST).filter(inPythonManifest).map(folderOf) : [];
}

export function isInstalled({ program }: Tool, prefix: string, { root }: Survey): boolean {
  const directory = join(root, prefix);
  const env = { ...process.env, ...pathBetween(programFoldersOf({ directory, prefix })) };
  return findProgram(program, directory, env) !== undefined;
}
