// The hooks of `repo: meta`, which check the config itself.
import { defineBuiltin } from '../builtin.ts';

const CONFIG_FILE = '^(prek\\.toml|\\.pre-commit-config\\.ya?ml)$';

export const checkHooksApply = defineBuiltin({
  id: 'check-hooks-apply',
  name: 'Check hooks apply',
  defaults: { files: CONFIG_FILE },
  check: async (_, { review, files }) => ({
    report: (await review.idleHooks(files)).map((id) => `${id} does not apply to this repository`),
  }),
});

export const checkUselessExcludes = defineBuiltin({
  id: 'check-useless-excludes',
  name: 'Check useless excludes',
  defaults: { files: CONFIG_FILE },
  check: async (_, { review, files }) => ({
    report: (await review.uselessExcludes(files)).map(({ hook, pattern }) => {
      const shown = typeof pattern === 'string' ? `regex: ${pattern}` : `glob: [${[pattern.glob].flat().join(', ')}]`;
      const subject =
        hook === undefined ? `global exclude pattern \`${shown}\`` : `exclude pattern \`${shown}\` for \`${hook}\``;
      return `The ${subject} does not match any files`;
    }),
  }),
});

export const identity = defineBuiltin({
  id: 'identity',
  name: 'identity',
  defaults: { verbose: true },
  check: (_, { files }) => ({ report: files, exitCode: 0 }),
});
