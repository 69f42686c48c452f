import type { Builtin } from './builtin.ts';
import { checkAddedLargeFiles } from './hooks/check-added-large-files.ts';
import { checkCaseConflict } from './hooks/check-case-conflict.ts';
import { checkCommitTrailers } from './hooks/check-commit-trailers.ts';
import { checkExecutablesHaveShebangs } from './hooks/check-executables-have-shebangs.ts';
import { checkIllegalWindowsNames } from './hooks/check-illegal-windows-names.ts';
import { checkJson } from './hooks/check-json.ts';
import { checkJson5 } from './hooks/check-json5.ts';
import { checkJsonc } from './hooks/check-jsonc.ts';
import { checkMergeConflict } from './hooks/check-merge-conflict.ts';
import { checkShebangScriptsAreExecutable } from './hooks/check-shebang-scripts-are-executable.ts';
import { checkSignedCommit } from './hooks/check-signed-commit.ts';
import { checkSymlinks } from './hooks/check-symlinks.ts';
import { checkToml } from './hooks/check-toml.ts';
import { checkVcsPermalinks } from './hooks/check-vcs-permalinks.ts';
import { checkXml } from './hooks/check-xml.ts';
import { checkYaml } from './hooks/check-yaml.ts';
import { denyFilenamePattern } from './hooks/deny-filename-pattern.ts';
import { denyPattern } from './hooks/deny-pattern.ts';
import { destroyedSymlinks } from './hooks/destroyed-symlinks.ts';
import { detectAwsCredentials } from './hooks/detect-aws-credentials.ts';
import { detectPrivateKey } from './hooks/detect-private-key.ts';
import { endOfFileFixer } from './hooks/end-of-file-fixer.ts';
import { fail } from './hooks/fail.ts';
import { fileContentsSorter } from './hooks/file-contents-sorter.ts';
import { fixByteOrderMarker } from './hooks/fix-byte-order-marker.ts';
import { forbidNewSubmodules } from './hooks/forbid-new-submodules.ts';
import { forbidSubmodules } from './hooks/forbid-submodules.ts';
import { checkHooksApply, checkUselessExcludes, identity } from './hooks/meta.ts';
import { mixedLineEnding } from './hooks/mixed-line-ending.ts';
import { nameTestsTest } from './hooks/name-tests-test.ts';
import { noCommitToBranch } from './hooks/no-commit-to-branch.ts';
import { normalizeIndentation } from './hooks/normalize-indentation.ts';
import { prettyFormatJson } from './hooks/pretty-format-json.ts';
import { pygrep } from './hooks/pygrep.ts';
import { replacePattern } from './hooks/replace-pattern.ts';
import { requireFilenamePattern } from './hooks/require-filename-pattern.ts';
import { requirePattern } from './hooks/require-pattern.ts';
import { requirementsTxtFixer } from './hooks/requirements-txt-fixer.ts';
import { sortSimpleYaml } from './hooks/sort-simple-yaml.ts';
import { trailingWhitespace } from './hooks/trailing-whitespace.ts';

/** What `repo: builtin` offers. */
export const BUILTINS: Builtin[] = [
  checkAddedLargeFiles,
  checkCaseConflict,
  checkCommitTrailers,
  checkExecutablesHaveShebangs,
  checkIllegalWindowsNames,
  checkJson,
  checkJson5,
  checkJsonc,
  checkMergeConflict,
  checkShebangScriptsAreExecutable,
  checkSignedCommit,
  checkSymlinks,
  checkToml,
  checkVcsPermalinks,
  checkXml,
  checkYaml,
  denyFilenamePattern,
  denyPattern,
  destroyedSymlinks,
  detectAwsCredentials,
  detectPrivateKey,
  endOfFileFixer,
  fileContentsSorter,
  fixByteOrderMarker,
  forbidNewSubmodules,
  forbidSubmodules,
  mixedLineEnding,
  nameTestsTest,
  noCommitToBranch,
  normalizeIndentation,
  prettyFormatJson,
  replacePattern,
  requireFilenamePattern,
  requirePattern,
  requirementsTxtFixer,
  sortSimpleYaml,
  trailingWhitespace,
];
const META_HOOKS: Builtin[] = [checkHooksApply, checkUselessExcludes, identity];
const LANGUAGE_HOOKS: Builtin[] = [fail, pygrep];

export const BUILTIN_IDS = BUILTINS.map(({ id }) => id);
export const META_IDS = META_HOOKS.map(({ id }) => id);

const BY_ID = new Map([...BUILTINS, ...META_HOOKS, ...LANGUAGE_HOOKS].map((builtin) => [builtin.id, builtin]));

export function builtinById(id: string): Builtin {
  const builtin = BY_ID.get(id);
  if (!builtin) throw new Error(`there is no builtin ${id}`);
  return builtin;
}

/** A builtin, in the form of a manifest entry. */
export function bundledDefinition(id: string) {
  const { name, description, defaults } = builtinById(id);
  return { id, name, description, entry: id, language: 'system' as const, ...defaults };
}
