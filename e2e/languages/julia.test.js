// Packages come from local git repositories, through a registry in the sandbox's depot.
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { has, provide } from '../helpers/toolchains.js';

const [WORD, OWN, REGISTRY] = [1, 2, 3].map((digit) => `00000000-0000-4000-8000-00000000000${digit}`);
const SCRIPT = 'using Word; println(Word.word, " ", ARGS)';
const wordPackage = (version, folder = '.') => ({
  [`${folder}/Project.toml`]: `name = "Word"\nuuid = "${WORD}"\nversion = "${version}"\n`,
  [`${folder}/src/Word.jl`]: `module Word\nconst word = "word-${version}"\nend\n`,
});

/** Its registry has the package `Word` as 1.2.0 and 2.0.0. With one registry there, Pkg fetches no other. */
async function juliaBox(options) {
  const library = new Sandbox();
  const versions = ['1.2.0', '2.0.0'].map((version) => {
    const tree = library.write(wordPackage(version)).commit().git('rev-parse', 'HEAD^{tree}');
    return `["${version}"]\ngit-tree-sha1 = "${tree}"\n`;
  });
  const box = provide(await languageBox('julia', options), 'julia');
  box.env.JULIA_PKG_SERVER = '';
  const registry = '../home/.julia/registries/Local';
  return box.write({
    [`${registry}/Registry.toml`]: `name = "Local"\nuuid = "${REGISTRY}"\n[packages]\n${WORD} = { name = "Word", path = "Word" }\n`,
    [`${registry}/Word/Package.toml`]: `name = "Word"\nuuid = "${WORD}"\nrepo = "${library.root}"\n`,
    [`${registry}/Word/Versions.toml`]: versions.join(''),
  });
}

describe.runIf(has('julia'))('julia', () => {
  test('runs a script of the repository, with a version of a dependency', async () => {
    const files = { 'Project.toml': '', 'run.jl': SCRIPT };
    const box = await juliaBox({ files, entry: 'run.jl --fix', additional_dependencies: ['Word@1.2'] });
    await expectToPrint(box, 'word-1.2.0 ["--fix", "a b.txt"]');
  });

  test('keeps its packages in a depot of its own, and a stored environment that has none still serves', async () => {
    const files = { 'Project.toml': '', 'run.jl': 'using Word; println(pathof(Word))' };
    const box = await juliaBox({ files, entry: 'run.jl', additional_dependencies: ['Word'] });
    const inOwnDepot = /\/store\/ts-v1\/envs\/.*\/depot\/packages\/Word\//;
    expect((await box.prek('run -a')).stdout).toMatch(inOwnDepot);
    expect((await box.sh('ls ../home/.julia')).stdout).toBe('registries');
    await box.sh('cd ../store/ts-v1/envs/*/*/; mv depot/packages ~/.julia; rm -r depot', { reject: true });
    expect((await box.prek('run -a')).stdout).toContain('/home/.julia/packages/Word/');
  });

  test('loads a repository that is a package, with a package in one of its folders', async () => {
    const files = {
      'Project.toml': `name = "Own"\nuuid = "${OWN}"\n[deps]\nWord = "${WORD}"\n[sources]\nWord = { path = "lib/Word" }\n`,
      'src/Own.jl': 'module Own\nusing Word\nmain() = println(Word.word, " ", ARGS)\nend\n',
      ...wordPackage('3.0.0', 'lib/Word'),
    };
    await expectToPrint(await juliaBox({ files, entry: `-e 'using Own; Own.main()'` }), 'word-3.0.0 ["a b.txt"]');
  });

  test("runs a local hook's script, with a dependency from a git repository", async () => {
    const library = new Sandbox().write(wordPackage('4.0.0')).commit();
    const box = await juliaBox({ entry: 'check.jl', additional_dependencies: [library.root] });
    await expectToPrint(box.write({ 'check.jl': SCRIPT }).commit(), 'word-4.0.0 ["a b.txt"]');
  });
});
