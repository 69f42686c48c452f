import { expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { serve } from '../helpers/server.js';
import { has, provide } from '../helpers/toolchains.js';

test.runIf(has('bun'))('bun installs the package and its dependencies', async () => {
  const library = new Sandbox().write({
    'package/package.json': '{"name": "word", "version": "1.0.0"}',
    'package/index.js': 'exports.word = "found";',
  });
  await library.sh('tar czf word.tgz package');
  const files = {
    'package.json': '{"name": "tool", "version": "1.0.0", "bin": "tool.ts"}',
    'tool.ts':
      '#!/usr/bin/env bun\nimport { word } from "word";\nconsole.log(word as string, JSON.stringify(Bun.argv.slice(2)));',
  };
  const box = await languageBox('bun', {
    files,
    additional_dependencies: [library.path('word.tgz')],
    language_version: 'bun@1',
  });
  await expectToPrint(provide(box, 'bun'), 'found ["a b.txt"]');
});

test.runIf(has('deno'))('deno installs scripts under their names', async () => {
  const script = (word) => `const files: string[] = Deno.args; console.log("${word}", JSON.stringify(files));`;
  const { url } = await serve({
    '/remote.ts': (_, response) => response.setHeader('content-type', 'application/typescript').end(script('fetched')),
  });
  const box = await languageBox('deno', {
    files: { 'cli.ts': script('own') },
    entry: `sh -c 'echo $(tool "$0") $(remote "$0")'`,
    additional_dependencies: ['./cli.ts:tool', `${url}/remote.ts`],
    language_version: '>=2',
  });
  await expectToPrint(provide(box, 'deno'), 'own ["a b.txt"] fetched ["a b.txt"]');
});

test.runIf(has('mise'))("mise installs the hook's tools, and none of the project's", async () => {
  const server = await serve({ '/tool': '#!/bin/sh\necho "fetched [$1]"\n' });
  const box = await languageBox('mise', { additional_dependencies: [`http:tool[url=${server.url}/tool]@1.0.0`] });
  box.write({ 'mise.toml': `[tools]\n"http:other" = { version = "1", url = "${server.url}/other" }\n` }).commit();
  await expectToPrint(provide(box, 'mise'), 'fetched [a b.txt]', { MISE_USE_VERSIONS_HOST: '0' });
  expect(server.requests).not.toContain('/other');
});
