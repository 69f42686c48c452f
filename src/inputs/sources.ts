// Which of the files that git ignores a tool could take for source, such as generated types.
import type { Tool } from '../tools/tool.ts';
import { homeFinder } from './account.ts';
import type { Walked } from './walk.ts';

const SOURCES: Record<Tool['ecosystem'], RegExp> = {
  npm: /\.([cm]?[jt]sx?|json[c5]?|ya?ml|toml|vue|svelte|astro|s?css|sass|less|g(raph)?ql|mdx|wasm|node)$/i,
  pypi: /\.(py[iwxd]?|pxd|ipynb|so|typed|pth|toml|ini|cfg|ya?ml|txt)$/i,
  // Macros and build scripts read anything.
  rustup: /$/,
  // So does `go:embed`.
  go: /$/,
  system: /(\.(\w*sh|bats|conf|env|inc)|(^|\/)\.?[^./]+)$/i,
};
const DOTENV = /(^|\/)\.env[^/]*$/;
/** What a tool's command generates anew from the tree each time. If it counted, no pass would be recorded. */
const REGENERATED: Record<string, RegExp> = { 'svelte-check': /(^|\/)\.svelte-kit\// };

/** An unknown program could take any of them. */
export function sourcesAmong({ files, links }: Walked, tool: Tool | undefined): string[] {
  if (!tool) return files.toSorted();
  const [homeOf, isLink] = [homeFinder(tool.configs), new Set(links)];
  return files
    .filter((path) => !REGENERATED[tool.id]?.test(path))
    .filter(
      (path) =>
        SOURCES[tool.ecosystem].test(path) || DOTENV.test(path) || isLink.has(path) || homeOf(path) !== undefined,
    )
    .sort();
}
