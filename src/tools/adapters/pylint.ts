// pylint seeks most configs only where it starts, and applies `ignore` to a folder only as it walks that.
import { join, posix, resolve } from 'node:path';
import { textOrNothing } from '../../support/disk.ts';
import { pathWithin } from '../../support/paths.ts';
import { type Adapter, commandsWithout, flagValues, type Request } from './adapter.ts';
import { foldersOver } from './folders.ts';
import { withLiteralFiles } from './literal.ts';
import { type Settings, tomlTable } from './settings.ts';

export const pylint: Adapter = (request) => {
  const { directory, files } = request;
  const [from, config] = configOf(request);
  const lists = flagValues(request, '--ignore').slice(-1);
  const ignored = (lists.length > 0 ? lists : ignoreListsIn(config)).flatMap((list) => list.split(/[,\n]/));
  const names = new Set(ignored.map((name) => name.trim()));
  const isIgnored = (file: string): boolean =>
    posix
      .dirname(pathWithin(from, resolve(directory, file)) ?? file)
      .split('/')
      .some((folder) => folder !== '.' && names.has(folder));
  const flags = files.length === 0 ? ['--recursive=y'] : [];
  return commandsWithout(request, isIgnored, { from, flags }).map(withLiteralFiles);
};

function configOf(request: Request): [folder: string, file: string | undefined] {
  const { directory, tool } = request;
  const chosen = flagValues(request, '--rcfile').at(-1);
  if (chosen) return [directory, resolve(directory, chosen)];
  for (const folder of foldersOver(request)) {
    const file = tool.configs.map((name) => join(folder, name)).find(hasSettings);
    if (file) return [folder, file];
  }
  return [directory, undefined];
}

function hasSettings(file: string): boolean {
  if (file.endsWith('.toml')) return tomlTable(file, 'tool', 'pylint') !== undefined;
  const text = textOrNothing(file);
  return text !== undefined && (file.endsWith('pylintrc') || /^\[pylint[.\]]/m.test(text));
}

/** It takes a key from any of its sections. */
function ignoreListsIn(file: string | undefined): string[] {
  if (file === undefined) return [];
  if (file.endsWith('.toml')) {
    const top = tomlTable(file, 'tool', 'pylint') ?? {};
    const values = [top, ...Object.values(top)].flatMap((section) => (section as Settings).ignore);
    return values.filter((value) => typeof value === 'string');
  }
  const sections = (textOrNothing(file) ?? '').replace(/(^|[ \t])[#;].*|\r/gm, '').split(/^\[/m);
  // Other tools have an `ignore` of their own in these.
  const isShared = /(setup\.cfg|tox\.ini)$/.test(file);
  return sections
    .filter((section) => !isShared || section.startsWith('pylint'))
    .flatMap((section) => /^ignore *[=:](.*(?:\n[ \t].*)*)/m.exec(section)?.[1] ?? []);
}
