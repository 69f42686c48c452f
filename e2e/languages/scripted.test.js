import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { serve } from '../helpers/server.js';
import { has } from '../helpers/toolchains.js';

describe.runIf(has('ruby', 'gem'))('ruby', () => {
  const gemspec = (name, files) =>
    `Gem::Specification.new('${name}', '1.0') { |s| s.summary = 's'; s.authors = ['a']; ${files} }`;

  test('installs the gem and its dependencies', async () => {
    const library = new Sandbox().write({
      'w.gemspec': gemspec('word', 's.files = ["lib/word.rb"]'),
      'lib/word.rb': 'WORD = "found"',
    });
    await library.sh('gem build w.gemspec');
    const files = {
      'tool.gemspec': gemspec('tool', 's.executables = ["tool"]'),
      'bin/tool': '#!/usr/bin/env ruby\nrequire "word"\nputs "#{WORD} #{ARGV}"',
    };
    const box = await languageBox('ruby', {
      files,
      additional_dependencies: [library.path('word-1.0.gem')],
      language_version: '>=2',
    });
    await expectToPrint(box.write({ '../home/.gemrc': 'install: --local' }), 'found ["a b.txt"]');
  });

  test('a version that is not installed is an error that says what is', async () => {
    const box = await languageBox('ruby', { language_version: 'ruby-1.2' });
    expect((await box.prek('run -a', 2)).stderr).toMatch(/found no Ruby for `ruby-1\.2` \(found \d[\s\S]*Install Ruby/);
  });
});

describe.runIf(has('cpan', 'make'))('perl', () => {
  const makefile = (name, more) =>
    `use ExtUtils::MakeMaker; WriteMakefile(NAME => "${name}", VERSION => "1.0", ${more});`;
  const files = {
    'Makefile.PL': makefile('Tool', 'EXE_FILES => ["tool"]'),
    tool: '#!/usr/bin/env perl\nuse Word; print "$Word::WORD [@ARGV]\\n";',
  };

  async function perlBox(dependency, changes) {
    const box = await languageBox('perl', { files: { ...files, ...changes }, additional_dependencies: [dependency] });
    const settings = `urllist => ["file://${box.out}/cpan/"], pushy_https => 0, connect_to_internet_ok => 0, check_sigs => 0`;
    box.write({
      '../Word-1.0/Makefile.PL': makefile('Word', ''),
      '../Word-1.0/lib/Word.pm': 'package Word; our $WORD = "found"; 1;',
      '../cpan/authors/01mailrc.txt': 'alias ME "Me <me@example.com>"\n',
      '../cpan/modules/02packages.details.txt': `Line-Count: 1\nLast-Updated: ${new Date().toUTCString()}\n\nWord 1.0 M/ME/ME/Word-1.0.tar.gz\n`,
      '../cpan/modules/03modlist.data': 'File: 03modlist.data\n\npackage CPAN::Modulelist; sub data { {} } 1;\n',
      '../home/.cpan/CPAN/MyConfig.pm': `$CPAN::Config = { ${settings} }; 1;`,
    });
    const publish = `gzip cpan/*/0*; mkdir -p cpan/authors/id/M/ME/ME; cd cpan/authors/id/M/ME/ME; tar czf Word-1.0.tar.gz -C $OUT Word-1.0
      echo "\\$cksum = { 'Word-1.0.tar.gz' => { cpan_path => 'M/ME/ME', sha256 => '$(sha256sum <Word-1.0.tar.gz | cut -c-64)' } };" >CHECKSUMS`;
    await box.sh(publish, { cwd: '..' });
    return box;
  }

  test('installs the distribution and its dependencies', async () => {
    await expectToPrint(await perlBox('Word'), 'found [a b.txt]');
  });

  test('a build that fails is not taken for an install', async () => {
    const box = await perlBox('Word', { 'Makefile.PL': 'die "no compiler";' });
    expect((await box.prek('run -a', 2)).stderr).toMatch(/cannot install[\s\S]*no compiler/);
  });

  test('a module that does not exist fails the install', async () => {
    expect((await (await perlBox('No::Such')).prek('run -a', 2)).stderr).toMatch(/cannot install[\s\S]*No::Such/);
  });
});

test.runIf(has('luarocks'))('lua installs the rock and its dependencies', async () => {
  const rockspec = (name, url, build) =>
    `package = "${name}"\nversion = "1.0-1"\nsource = { url = "${url}" }\nbuild = { type = "builtin", ${build} }`;
  const server = new Sandbox();
  server.write({
    'word-1.0/word.lua': 'return "found"',
    'word-1.0-1.rockspec': rockspec('word', `file://${server.root}/word-1.0.tar.gz`, 'modules = { word = "word.lua" }'),
  });
  await server.sh('tar czf word-1.0.tar.gz word-1.0; luarocks-admin make-manifest .');
  const files = {
    'tool-1.0-1.rockspec': rockspec('tool', '.', 'modules = {}, install = { bin = { "tool" } }'),
    tool: '#!/usr/bin/env lua\nprint(require("word") .. " [" .. arg[1] .. "]")',
  };
  const box = await languageBox('lua', { files, additional_dependencies: ['word'] });
  box.write({ '../rocks.lua': `rocks_servers = { "${server.root}" }` });
  await expectToPrint(box, 'found [a b.txt]', { LUAROCKS_CONFIG: box.path('../rocks.lua') });
});

test.runIf(has('php', 'composer'))('php installs the package and its dependencies', async () => {
  const library = new Sandbox().write({
    'composer.json': JSON.stringify({ name: 'test/word', version: '1.0.0', autoload: { files: ['word.php'] } }),
    'word.php': '<?php const WORD = "found";',
  });
  const files = {
    'composer.json': JSON.stringify({ name: 'test/tool', bin: ['tool'] }),
    tool: '#!/usr/bin/env php\n<?php require $_composer_autoload_path; echo WORD, " [$argv[1]]";',
  };
  const box = await languageBox('php', { files, additional_dependencies: ['test/word:^1.0'] });
  const repositories = { 'packagist.org': false, here: { type: 'path', url: library.root } };
  box.write({ '../home/.composer/config.json': JSON.stringify({ repositories }) });
  await expectToPrint(box, 'found [a b.txt]');
});

describe.runIf(has('Rscript'))('r', () => {
  const library = (name, folder, code) => ({
    [`${folder}/DESCRIPTION`]: `Package: ${name}\nVersion: 1.0\n`,
    [`${folder}/NAMESPACE`]: 'exportPattern(".")\n',
    [`${folder}/R/code.R`]: code,
  });

  async function withMirror(box) {
    box.write(library('word', '../word', 'WORD <- "found"\n'));
    await box.sh('tar czf word.tar.gz word', { cwd: '..' });
    const { url } = await serve({
      '/src/contrib/PACKAGES': 'Package: word\nVersion: 1.0\n',
      '/src/contrib/word_1.0.tar.gz': box.read('../word.tar.gz', null),
    });
    return box.write({ '../home/.Rprofile': `options(repos = "${url}")\n` });
  }

  test('installs the package and its dependencies, and runs a script of the repository', async () => {
    const files = {
      ...library('tool', '.', 'say <- function(file) cat(word::WORD, sprintf("[%s]", file))\n'),
      'run.R': 'tool::say(commandArgs(trailingOnly = TRUE))\n',
    };
    const box = await languageBox('r', { files, entry: 'Rscript run.R', additional_dependencies: ['word'] });
    await expectToPrint(await withMirror(box), 'found [a b.txt]');
  });

  test('a package that does not exist fails the install', async () => {
    const box = await languageBox('r', { entry: 'Rscript -e 1', additional_dependencies: ['absent'] });
    expect((await (await withMirror(box)).prek('run -a', 2)).stderr).toContain('cannot install absent');
  });

  test('the entry is an expression or a script', async () => {
    await expectToPrint(await languageBox('r', { entry: `Rscript -e 'cat(commandArgs(TRUE), "!")'` }), 'a b.txt !');
    const box = await languageBox('r', { entry: 'Rscript --vanilla run.R' });
    expect((await box.prek('run -a', 2)).stderr).toContain('put the rest in `args`');
  });
});
