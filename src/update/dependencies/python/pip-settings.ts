import { devNull } from 'node:os';
import { join } from 'node:path';
import { isFile, textOrNothing } from '../../../support/disk.ts';
import { IS_WINDOWS } from '../../../support/environment.ts';
import { optionValues } from '../ecosystem.ts';
import { homeIn, type IndexSettings, systemConfigFolders, userConfigFolder, wordsIn } from './settings.ts';

export function pipSettings(dependencies: string[], env: NodeJS.ProcessEnv): IndexSettings {
  const setting = settingsIn(env);
  return {
    main: optionValues(dependencies, '-i', '--index-url').at(-1) ?? setting('index-url')?.trim(),
    extra: [...wordsIn(setting('extra-index-url')), ...optionValues(dependencies, '--extra-index-url')],
    noIndex: dependencies.includes('--no-index') || /^(?:1|y|yes|t|true|on)$/i.test(setting('no-index')?.trim() ?? ''),
  };
}

export function pipUploadedPriorTo(dependencies: string[], env: NodeJS.ProcessEnv): string | undefined {
  return optionValues(dependencies, '--uploaded-prior-to').at(-1) ?? settingsIn(env)('uploaded-prior-to')?.trim();
}

/** A variable replaces the files' value, and `[install]` that of `[global]`. */
function settingsIn(env: NodeJS.ProcessEnv): (key: string) => string | undefined {
  const values = new Map(configFiles(env).flatMap((file) => [...iniValues(textOrNothing(file) ?? '')]));
  return (key) =>
    env[`PIP_${key.toUpperCase().replaceAll('-', '_')}`] || values.get(`install.${key}`) || values.get(`global.${key}`);
}

/** The last one wins. */
function configFiles(env: NodeJS.ProcessEnv): string[] {
  const named = env.PIP_CONFIG_FILE;
  if (named === (IS_WINDOWS ? 'nul' : devNull)) return [];
  const name = IS_WINDOWS ? 'pip.ini' : 'pip.conf';
  const onMac = (root: string): string[] =>
    process.platform === 'darwin' ? [join(root, 'Library/Application Support/pip', name)] : [];
  const system = systemConfigFolders(env).map((folder) => join(folder, folder === '/etc' ? '' : 'pip', name));
  const home = homeIn(env);
  const user = [
    join(home, IS_WINDOWS ? 'pip' : '.pip', name),
    join(userConfigFolder(env), 'pip', name),
    ...onMac(home),
  ];
  return [...system, ...onMac('/'), ...(named && isFile(named) ? [named] : user)];
}

/** By `SECTION.KEY`. A line that is indented further than its key goes on with the value. */
export function iniValues(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let section = '';
  let open: { key: string; indent: number } | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const [content, indent] = [line.trim(), line.search(/\S/)];
    if (/^(?:$|[#;])/.test(content)) continue;
    if (open && indent > open.indent) {
      values.set(open.key, `${values.get(open.key)}\n${content}`);
      continue;
    }
    const [, header, name, value = ''] = /^(?:\[(.+)\]|(?:--)?(.+?)\s*[=:]\s*(.*))/.exec(content) ?? [];
    section = header ?? section;
    open = name ? { key: `${section}.${name.toLowerCase().replaceAll('_', '-')}`, indent } : undefined;
    if (open) values.set(open.key, value);
  }
  return values;
}
