export const FORMATS = ['yaml', 'toml'] as const;
export type Format = (typeof FORMATS)[number];

export const DEFAULT_NAMES: Record<Format, string> = { yaml: '.pre-commit-config.yaml', toml: 'prek.toml' };

const HOOKS = ['trailing-whitespace', 'end-of-file-fixer', 'check-yaml', 'check-added-large-files'];

/** The YAML sample also suits pre-commit. */
export const SAMPLES: Record<Format, string> = {
  yaml: `# Run these with \`prek run --all-files\`, and on each commit after \`prek install\`.
repos:
  - repo: https://github.com/pre-commit/pre-commit-hooks
    rev: v6.0.0
    hooks:
${HOOKS.map((id) => `      - id: ${id}\n`).join('')}`,
  toml: `# \`prek util list-builtins\` shows more hooks that need no set-up.

[[repos]]
repo = "builtin"
hooks = [
${HOOKS.map((id) => `  { id = "${id}" },\n`).join('')}]
`,
};
