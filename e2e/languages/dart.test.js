// Packages come from a loopback server in pub's layout.
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { serve } from '../helpers/server.js';
import { has, provide } from '../helpers/toolchains.js';

const pubspecOf = (name, more) => ({ name, version: '1.0.0', environment: { sdk: '^3.0.0' }, ...more });
const SCRIPT = `import 'package:word/word.dart';\nvoid main(List<String> files) => print('$word $files');\n`;

/** Its server has the package `word`, whose library holds its own version, as 1.0.0 and 2.0.0. */
async function dartBox(options, { executables, files } = {}) {
  const { url, routes } = await serve();
  const versions = [];
  for (const version of ['1.0.0', '2.0.0']) {
    const pubspec = pubspecOf('word', { version, executables });
    const library = new Sandbox().write({
      'pubspec.yaml': JSON.stringify(pubspec),
      'lib/word.dart': `const word = 'word-${version}';`,
      ...files,
    });
    await library.sh('tar czf ../word.tgz *');
    routes[`/${version}.tar.gz`] = library.read('../word.tgz', null);
    versions.push({ version, pubspec, archive_url: `${url}/${version}.tar.gz` });
  }
  routes['/api/packages/word'] = JSON.stringify({ name: 'word', versions });
  const box = provide(await languageBox('dart', options), 'dart');
  Object.assign(box.env, { PUB_HOSTED_URL: url, DASH__SUPPRESS_ANALYTICS: 'true' });
  return box;
}

describe.runIf(has('dart'))('dart', () => {
  test('compiles the executables of the repository', async () => {
    const pubspec = pubspecOf('own', { executables: { tool: 'main' }, dependencies: { word: 'any' } });
    const files = { 'pubspec.yaml': JSON.stringify(pubspec), 'bin/main.dart': SCRIPT };
    await expectToPrint(await dartBox({ files, additional_dependencies: ['word:^1.0.0'] }), 'word-1.0.0 [a b.txt]');
  });

  test('compiles those of a dependency, and does without one that fails', async () => {
    const box = await dartBox(
      { additional_dependencies: ['word'] },
      { executables: { broken: null, tool: 'main' }, files: { 'bin/broken.dart': 'wrong', 'bin/main.dart': SCRIPT } },
    );
    const { stdout, stderr } = await box.prek('run -a');
    expect(stdout).toContain('word-2.0.0 [a b.txt]');
    expect(stderr).toContain('the Dart command `broken` is left out');
  });

  test.each(['dart check.dart', 'dart run check.dart'])('`%s` finds the dependencies', async (entry) => {
    const box = await dartBox({ entry, additional_dependencies: ['word:1.0.0'] });
    await expectToPrint(box.write({ 'check.dart': SCRIPT }).commit(), 'word-1.0.0 [a b.txt]');
  });

  test("the SDK's own commands run as they are", async () => {
    const box = await dartBox({ entry: 'dart format', additional_dependencies: ['word'] });
    await box.write({ 'a b.txt': 'void main( ){}' }).commit().prek('run -a', 1);
    expect(box.read('a b.txt')).toBe('void main() {}\n');
  });
});
