import { isTable, type KeyPath, textOf, valueAt } from '../document.ts';
import { LEGACY_LANGUAGES, LEGACY_STAGES } from '../names.ts';
import { ConfigEditor } from './editor.ts';

/** Brings a config up to today's format and names. Returns whether there was anything to do. */
export async function migrateConfig(file: string): Promise<boolean> {
  const editor = await ConfigEditor.open(file);
  const { document, text } = editor.source;
  const isBareList = Array.isArray(document.value);
  const at = (path: KeyPath): unknown => valueAt(document.value, path);
  const itemsOf = (path: KeyPath): KeyPath[] =>
    [at(path)].flatMap((list) => (Array.isArray(list) ? list.map((_, i) => [...path, i]) : []));
  const modernize = async (path: KeyPath, names: Record<string, string>): Promise<void> => {
    const current = Object.entries(names).find(([old]) => old === textOf(at(path)))?.[1];
    if (current) await editor.setText(path, current);
  };
  const rename = async (table: KeyPath, old: string, current: string): Promise<void> => {
    if (at([...table, old]) !== undefined && at([...table, current]) === undefined)
      await editor.renameKey([...table, old], current);
  };

  if (isBareList) {
    const start = await document.offsetOf([], 'value');
    if (text[start] === '[') editor.insert(start, 'repos: ');
    else editor.insert(text.lastIndexOf('\n', start) + 1, 'repos:\n');
  }
  const repos = itemsOf(isBareList ? [] : ['repos']);
  for (const repo of repos) {
    await rename(repo, 'sha', 'rev');
    for (const hook of itemsOf([...repo, 'hooks'])) {
      await modernize([...hook, 'language'], LEGACY_LANGUAGES);
      for (const stage of itemsOf([...hook, 'stages'])) await modernize(stage, LEGACY_STAGES);
    }
  }
  for (const stage of itemsOf(['default_stages'])) await modernize(stage, LEGACY_STAGES);
  await rename(['default_language_version'], 'python_venv', 'python');

  if (!editor.isChanged) return false;
  await editor.save(({ value }) => isTable(value) && [value.repos ?? []].flat().length === repos.length);
  return true;
}
