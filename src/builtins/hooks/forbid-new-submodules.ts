import { addedFiles, MODE } from '../../git/listings.ts';
import { defineBuiltin } from '../builtin.ts';

export const forbidNewSubmodules = defineBuiltin({
  id: 'forbid-new-submodules',
  name: 'forbid new submodules',
  description: 'Prevents the addition of new Git submodules.',
  defaults: { types: ['directory'] },

  async survey(_, { repo, prefix, files, env: { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to } }) {
    const added = await addedFiles(repo, from && to ? `${from}...${to}` : undefined);
    const report = added
      .filter(({ newMode, path }) => newMode === MODE.submodule && path.startsWith(prefix))
      .map(({ path }) => path.slice(prefix.length))
      .filter((file) => files.length === 0 || files.includes(file))
      .map((file) => `${file}: new submodule introduced`);
    return report.length > 0
      ? { report: [...report, '', 'If that was an accident, `git rm --cached` it and check .gitmodules.'] }
      : {};
  },
});
