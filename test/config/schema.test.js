import { Check } from 'typebox/value';
import { expect, test } from 'vitest';
import { conform } from '../../src/config/conform.ts';
import { ConfigSchema, ManifestSchema, PublishedConfigSchema } from '../../src/config/schema.ts';
import { RunRecordSchema } from '../../src/report/record-schema.ts';
import { WatchRecordSchema } from '../../src/report/watch-schema.ts';
import { seeded } from '../helpers/random.js';

test.each([
  ['config', 'prek.toml and .pre-commit-config.yaml', PublishedConfigSchema],
  ['report', 'The JSON report of `prek run`', RunRecordSchema],
  ['watch', 'One line of `prek watch --output-format json`', WatchRecordSchema],
  ['manifest', '.pre-commit-hooks.yaml', ManifestSchema],
])('schemas/%s.json is current (`npm run schemas` renews it)', async (name, title, schema) => {
  const published = { $schema: 'http://json-schema.org/draft-07/schema#', title, ...schema };
  const text = JSON.stringify(
    published,
    (key, value) => (/^(x-check|x-error|x-same-as|~.*)$/.test(key) ? undefined : value),
    2,
  );
  await expect(`${text}\n`).toMatchFileSnapshot(`../../schemas/${name}.json`);
});

test("validation agrees with TypeBox's own on damaged configs", () => {
  const random = seeded('conform');
  const values = ['text', 'a b', 0, 3, -1, 300, 1.5, true, [], ['text'], [1], {}, { glob: 'a' }, { request: '3' }];
  const verdicts = new Set();
  for (let round = 0; round < 2000; round++) {
    const hook = { id: 'a', name: 'a', entry: 'a', language: 'system', args: ['x'], files: 'x', env: { A: 'b' } };
    Object.assign(hook, { priority: 1, pass_filenames: 2, language_version: '3', groups: ['g'], stages: ['manual'] });
    const repos = [
      { repo: 'local', hooks: [hook] },
      { repo: 'url', rev: 'v1', hooks: [{ id: 'b' }] },
      { repo: 'builtin', hooks: [{ id: 'check-yaml' }] },
    ];
    const config = { repos, orphan: true, update: { cooldown_days: 7 }, priorities: { first: 0 } };
    const target = random.pick([config, hook, hook, config.update, config.priorities, ...repos, repos[2].hooks[0]]);
    const key = random.pick([...Object.keys(target), 'rev', 'entry']);
    if (random.below(5) === 0) delete target[key];
    else target[key] = random.pick(values);

    const valid = Check(PublishedConfigSchema, config);
    expect(conform(ConfigSchema, config).errors.length === 0, JSON.stringify(config)).toBe(valid);
    verdicts.add(valid);
  }
  expect(verdicts.size).toBe(2);
});
