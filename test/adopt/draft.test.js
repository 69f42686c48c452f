import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draftText } from '../../src/adopt/draft.ts';
import { loadOwnConfig } from '../../src/config/load.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

const PIECES = [
  ...`'"\\\n\r\t #:-[]{}*&,|>é\0\x1b\x7f\x85\u2028\ufeff`,
  "'''",
  'no',
  '1.10',
  'null',
  '\n\n',
  '\nx = 1',
  '<<',
];

test.each(['toml', 'yaml'])('any text stays text in a %s config', async (format) => {
  const { text } = seeded(`draft ${format}`);
  const file = join(temporaryFolder(), `config.${format}`);
  for (const [entry, arg, remark] of times(300, () => times(3, () => text(PIECES, 5)))) {
    const hooks = [{ id: 'a', name: 'a', language: 'system', entry, args: [arg], env: { A: arg } }];
    const draft = { project: '.', header: [remark], settings: {}, repos: [{ comment: remark, repo: 'local', hooks }] };
    writeFileSync(file, draftText(draft, format));
    expect(await loadOwnConfig(file, expect.unreachable), JSON.stringify(draft)).toEqual({
      repos: [{ repo: 'local', hooks }],
    });
  }
});
