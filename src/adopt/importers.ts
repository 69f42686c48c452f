import { importHusky } from './husky.ts';
import type { Importer } from './importer.ts';
import { importLefthook } from './lefthook/index.ts';
import { importLintStaged } from './lint-staged/index.ts';
import { importSimpleGitHooks } from './simple-git-hooks.ts';

/** By the name of the runner's package. */
export const IMPORTERS: Record<string, Importer> = {
  husky: importHusky,
  lefthook: importLefthook,
  'lint-staged': importLintStaged,
  'simple-git-hooks': importSimpleGitHooks,
};
