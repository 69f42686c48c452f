// Whether a config keeps a tool to one file at a time. Nothing that it leads to is followed: the whole tree counts instead.
import { basename } from 'node:path';
import { isTable } from '../config/document.ts';
import { json5Parser, jsonParser, tomlParser, yamlParser } from '../ecosystems/manifest.ts';
import type { Tool } from '../tools/tool.ts';

const SCRIPT = /\.[cm]?[jt]s$/i;
/** They only list files, or give settings by a file's name. */
const LIST = /ignore$|^\.editorconfig$/i;
/** Their paths and package names are about the code. */
const MANIFEST = /^(package\.(json|yaml)|tsconfig.*\.json|(pyproject|Cargo)\.toml)$/i;
const PRETTIER_PLUGIN = /"(plugins|pluginSearchDirs)":(?!\[\])|"parser":"[^"]*[./]/;
const RELATIVE_PATH = /["'`](\.\.?\/(?![^"'`]*(\*|tsconfig))|#\w+["'`/])/;

/** How the config makes a tool that judges a file alone read more. Undefined if it is plain data that names nothing. */
export async function wideningIn(tool: Tool, file: string, text: string): Promise<string | undefined> {
  const name = basename(file);
  if (SCRIPT.test(name)) return 'is a script';
  if (LIST.test(name)) return undefined;
  const isPlain = tool.id === 'prettier' ? await isPlainToPrettier(name, text) : !tool.readsOthersIf?.test(text);
  return isPlain ? undefined : 'names a package or another file';
}

/**
 * For any other tool, `cache: true` is the user's word about the files that it judges. That word does not cover a config
 * which takes its rules from the repository: by a path, or from one of the workspace's `members`.
 */
export function borrowsRules(tool: Tool, file: string, text: string, members: string[]): boolean {
  if (tool.readsOthersIf?.test(text)) return true;
  if (LIST.test(basename(file)) || MANIFEST.test(basename(file))) return false;
  const isNamed = (name: string): boolean => text.includes(`"${name}`) || text.includes(`'${name}`);
  return RELATIVE_PATH.test(text) || members.some(isNamed);
}

/** A text in the place of the settings names a shared config. */
async function isPlainToPrettier(name: string, text: string): Promise<boolean> {
  try {
    const data = (await parserFor(name, text))(text);
    const settings = name.startsWith('package.') && isTable(data) ? (data.prettier ?? {}) : data;
    return isTable(settings) && !PRETTIER_PLUGIN.test(JSON.stringify(settings));
  } catch {
    return false;
  }
}

function parserFor(name: string, text: string) {
  if (name.endsWith('.toml')) return tomlParser();
  if (name.endsWith('.json5')) return json5Parser();
  // `.prettierrc` is YAML, but mostly written as JSON, whose parser is loaded already.
  return /^\s*\{\s*["}]/.test(text) ? jsonParser() : yamlParser();
}
