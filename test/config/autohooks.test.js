import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { saveAutohooksSettings } from '../../src/config/edit/autohooks.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

// `@` stands for the list of plugins.
const LAYOUTS = [
  '[project]\nname = "x" # é😀\n\n[tool.autohooks]\nmode = \'poetry\'  # why\npre-commit = @\n\n[tool.black]\nx = 1\n',
  '[tool.autohooks.plugins.ruff]\ninclude = ["a"]\n\n  [tool.autohooks]\n  "pre-commit"=@ # last',
  '[tool]\nautohooks = { pre-commit = @, mode = "uv" }\nother = 1\n',
  'tool.autohooks.pre-commit = @\ntool.other.x = 1\n[project]\nname = "x"\n',
  '[tool]\nautohooks.mode = "uv"\n[project]\nname = """\n[tool.autohooks]\n"""\n',
  '[tool.autohooks] # empty\n[tool.black]\n',
  '[tool.autohooks.plugins.ruff]\ninclude = []',
  'tool = { black = { x = 1 } }\n',
  'tool = { autohooks = {} }\n',
  '# nothing yet',
  '',
];
const NAMES = ['a', 'b.c', 'autohooks.plugins.ruff', "it's", 'q"\\', 'é', 'x, y]', 'tab\t'];

function listOf(random, names) {
  const items = names.map((name) => (/['\t]/.test(name) || random.below(2) ? JSON.stringify(name) : `'${name}'`));
  const comma = items.length > 0 ? random.pick(['', ',']) : '';
  return random.pick([
    `[${items.join(', ')}${comma}]`,
    `[ ${items.join(' ,')} ]`,
    `[\n${items.map((item) => `    ${item}`).join(', # note, "a"]\n')}${comma} # end\n]`,
    `[ # start\n  ${items.join('\n  # between\n  , ')}]`,
  ]);
}

test('an edit sets the mode and the plugins, and keeps every other value, comment and line ending', async () => {
  const random = seeded('autohooks settings');
  const file = join(temporaryFolder(), 'pyproject.toml');
  const comments = (text) => text.match(/#[^\r\n]*/g) ?? [];
  for (const _ of times(600, () => 0)) {
    const layout = random.pick(LAYOUTS).replace('@', () =>
      listOf(
        random,
        random.many(3, () => random.pick(NAMES)),
      ),
    );
    const newline = layout.includes('\n') ? random.pick(['\n', '\r\n']) : '\n';
    const before = layout.replaceAll('\n', newline);
    const wanted = {
      mode: random.pick([undefined, 'uv', 'pipenv']),
      plugins: random.many(4, () => random.pick(NAMES)),
    };
    writeFileSync(file, before);
    await saveAutohooksSettings(file, wanted);

    const [after, old] = [readFileSync(file, 'utf8'), parse(before)];
    const autohooks = {
      ...old.tool?.autohooks,
      ...(wanted.mode && { mode: wanted.mode }),
      'pre-commit': wanted.plugins,
    };
    expect(parse(after), before).toEqual({ ...old, tool: { ...old.tool, autohooks } });
    expect(comments(after), before).toEqual(comments(before));
    expect(new Set(after.match(/\r?\n/g)), before).toEqual(new Set([newline]));
    expect(await saveAutohooksSettings(file, wanted), before).toBe(false);
  }
});
