import { posix } from 'node:path';
import { addedFiles, MODE } from '../../git/listings.ts';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';

export const forbidNewSubmodules = defineBuiltin({
  id: 'forbid-new-submodules',
  name: 'forbid new submodules',
  description: 'Fails when a change adds a submodule.',
  defaults: { types: ['directory'] },

  async check(_, { repo, prefix, files, env: { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to } }) {
    const added = await addedFiles(repo, from && to ? `${from}...${to}` : undefined);
    // Given no files, it covers the whole repository, even from a nested project.
    const report = added
      .filter(({ newMode }) => newMode === MODE.submodule)
      .map(({ path }) => posix.relative(`/${prefix}`, `/${path}`))
      .filter((file) => files.length === 0 || files.includes(file))
      .map((file) => aboutFile(file, 'new submodule introduced'));
    return report.length > 0
      ? { report: [...report, '', 'If that was an accident, `git rm --cached` it and check .gitmodules.'] }
      : {};
  },
});
