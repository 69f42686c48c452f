export const FORMATS = ['yaml', 'toml'] as const;
export type Format = (typeof FORMATS)[number];

export const DEFAULT_NAMES: Record<Format, string> = { yaml: '.pre-commit-config.yaml', toml: 'prek.toml' };

const SAMPLE_HOOKS = ['trailing-whitespace', 'end-of-file-fixer', 'check-yaml', 'check-added-large-files'];

/** Where those hooks come from. The YAML form also suits pre-commit. */
export const SAMPLE_REPOS = {
  yaml: { repo: 'https://github.com/pre-commit/pre-commit-hooks', rev: 'v6.0.0' },
  toml: { repo: 'builtin' },
};

export const SAMPLES: Record<Format, string> = {
  yaml: `# Run these with \`prek run --all-files\`, and on each commit after \`prek install\`.
repos:
  - repo: ${SAMPLE_REPOS.yaml.repo}
    rev: ${SAMPLE_REPOS.yaml.rev}
    hooks:
${SAMPLE_HOOKS.map((id) => `      - id: ${id}\n`).join('')}`,
  toml: `# \`prek util list-builtins\` shows more hooks that need no set-up.

[[repos]]
repo = "builtin"
hooks = [
${SAMPLE_HOOKS.map((id) => `  { id = "${id}" },\n`).join('')}]
`,
};
