import { existsSync } from 'node:fs';
import { PrekError } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { type AutohooksSettings, autohooksSettings, PLUGINS_KEY } from '../autohooks.ts';
import { isTable, valueAt } from '../document.ts';
import { AUTOHOOKS_TABLE } from '../embedded.ts';
import { readSource } from '../source.ts';
import { tomlSpanOf } from '../toml-positions.ts';
import { createFile } from './create.ts';
import { ConfigEditor } from './editor.ts';
import { tomlString, withItem, withKey, withoutItem } from './toml-text.ts';

const MODE = [...AUTOHOOKS_TABLE, 'mode'];
const PLUGINS = [...AUTOHOOKS_TABLE, PLUGINS_KEY];

/** Sets what is given, and leaves every other byte. Returns whether the file changed. */
export async function saveAutohooksSettings(file: string, wanted: Partial<AutohooksSettings>): Promise<boolean> {
  if (!existsSync(file)) {
    createFile(file, edited('', undefined, wanted), 'Try again.');
    return true;
  }
  const editor = await ConfigEditor.open(file, readSource);
  const { text, document } = editor.source;
  if (!isTable(valueAt(document.value, ['tool']) ?? {}))
    throw new PrekError(`\`tool\` is not a table in \`${displayPath(file)}\``, { hint: 'Rename that key.' });
  const current = await autohooksSettings(editor.source);
  const listed = valueAt(document.value, PLUGINS) as string[] | undefined;
  editor.splice({ start: 0, end: text.length, text: edited(text, { mode: current?.mode, plugins: listed }, wanted) });
  if (!editor.isChanged) return false;
  const expected = JSON.stringify([wanted.mode ?? current?.mode, wanted.plugins ?? listed]);
  await editor.save(({ value }) => JSON.stringify([valueAt(value, MODE), valueAt(value, PLUGINS)]) === expected);
  return true;
}

function edited(
  original: string,
  current: Partial<AutohooksSettings> | undefined,
  { mode, plugins }: Partial<AutohooksSettings>,
): string {
  let text = original;
  if (mode !== undefined && mode !== current?.mode) {
    const span = tomlSpanOf(text, MODE);
    const literal = tomlString(mode, span?.quote);
    text = span ? text.slice(0, span.start) + literal + text.slice(span.end) : withKey(text, MODE, literal);
  }
  if (!plugins) return text;
  if (!current?.plugins) text = withKey(text, PLUGINS, '[]');
  // Those that are already in the right order stay where they are.
  let kept = 0;
  for (const name of current?.plugins ?? []) {
    if (name === plugins[kept]) kept++;
    else text = withoutItem(text, PLUGINS, kept);
  }
  return plugins.slice(kept).reduce((whole, name) => withItem(whole, PLUGINS, name), text);
}
