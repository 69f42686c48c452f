// A copy of a commit never writes to the user's files, and never reads their version of what the commit has.
import { describe, expect, test } from 'vitest';
import { builtin, once, Sandbox } from './helpers/sandbox.js';
import { describeTree } from './helpers/tree.js';

const RANGE = 'run --from-ref HEAD --to-ref side';
const logs = (script) => once('h', `{ ${script}; } >>$OUT/log 2>&1`);

/** `side` is `main` after `script`, and `main` stays checked out. */
async function branched(box, script) {
  await box
    .commit()
    .sh(`git checkout -qb side; ${script}; git add -A; git commit -qm side --allow-empty; git checkout -q main`, {
      reject: true,
    });
  return box;
}

test.concurrent('what hooks write to borrowed files stays in the copy', async (context) => {
  const files = 'node_modules/p/index.js node_modules/.bin/p tools/gen/a .venv/lib/p/a .env';
  const box = new Sandbox(context).config([logs(`for f in ${files}; do cat $f; echo spoilt >$f; done`)]);
  await branched(box.write({ '.gitignore': 'node_modules\ntools\n.venv\n.env\n' }), 'true');
  box.write({
    '../shared-modules/p/index.js': 'mine\n',
    'tools/gen/a': 'mine\n',
    '.venv/lib/p/a': 'mine\n',
    '.env': 'mine\n',
  });
  await box.sh(
    'ln -s ../shared-modules node_modules; echo mine >node_modules/bin; mkdir node_modules/.bin; ln -s ../bin node_modules/.bin/p',
  );
  const state = () => [describeTree(box.root), describeTree(box.path('../shared-modules'))];
  const before = state();
  expect(await box.sees(RANGE)).toEqual(Array(5).fill('mine'));
  expect(state()).toEqual(before);
});

test.concurrent('a removed package and a forgotten folder are not there', async (context) => {
  const look =
    'for f in node_modules/relative/v node_modules/absolute/v src/tools/v bin/v; do test ! -e $f || echo $f; done; cat node_modules/kept/v';
  const box = new Sandbox(context)
    .config([logs(look)])
    .write({ '.gitignore': 'node_modules\n', 'old/v': '', 'src/v': 'main\n' });
  await branched(box, 'git rm -rq old; echo side >src/v');
  await box.write({ 'src/tools/v': '', 'bin/v': '' }).sh(`mkdir node_modules; cd node_modules
    ln -s ../old relative; ln -s $OUT/repo/old absolute; ln -s $OUT/repo/src kept`);
  expect(await box.sees(RANGE)).toEqual(['side']);
});

describe.concurrent('a submodule', () => {
  async function arrange(context, script) {
    const box = new Sandbox(context).config([logs('cat sub/v; git -C sub log -1 --format=%s; echo spoilt >sub/v')]);
    await box.sh('git init -q ../sub; cd ../sub; for v in one two; do echo $v >v; git add v; git commit -qm $v; done');
    return script(box);
  }
  const ADD = 'git submodule -q add ../sub sub';

  test("is at the commit's version, and the user's edits stay", async (context) => {
    const box = await arrange(context, async (box) => {
      await box.sh(ADD);
      return branched(box, 'git -C sub checkout -q HEAD~');
    });
    await box.sh('git submodule -q update; echo mine >sub/v');
    expect([await box.sees(RANGE), box.read('sub/v')]).toEqual([['one', 'one'], 'mine\n']);
  });

  test("is there if the user's branch lacks it", async (context) => {
    const box = await arrange(context, (box) => branched(box, ADD));
    await box.sh('rm -rf sub');
    expect(await box.sees(RANGE)).toEqual(['two', 'two']);
  });

  test('fails the run if its clone lacks that commit', async (context) => {
    const box = await arrange(context, async (box) => {
      await box.sh(ADD);
      return branched(
        box,
        `git rm -q --cached sub; mv sub ../away; mkdir sub; git update-index --add --cacheinfo 160000,${'1'.repeat(40)},sub`,
      );
    });
    await box.sh('rmdir sub; mv ../away sub');
    expect((await box.prek(RANGE, 2)).stderr).toContain('your clone of the submodule `sub` lacks its commit');
  });
});

describe.concurrent('an editable Python install leads to the copy', () => {
  /** As setuptools makes one for a flat layout. */
  const finder = (root) => `import sys, importlib.util
class Finder:
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name in ('core', 'gone'):
            return importlib.util.spec_from_file_location(name, '${root}/lib/%s.py' % name)
sys.meta_path.append(Finder)
`;
  const INSTALLS = {
    'a path': (root) => ({ 'app.pth': `${root}/lib\n` }),
    'a finder': (root) => ({ 'app.pth': 'import app_finder\n', 'app_finder.py': finder(root) }),
  };

  test.for(Object.keys(INSTALLS).flatMap((kind) => ['env', '../env'].map((venv) => [kind, venv])))(
    'by %s, in the active venv `%s`',
    async ([kind, venv], context) => {
      const box = new Sandbox(context).config([logs('show; python -c "import gone" 2>/dev/null || echo lacking')]);
      await branched(
        box.write({ '.gitignore': 'env\n', 'lib/core.py': 'V = "main"\n', 'lib/gone.py': '' }),
        `echo 'V = "side"' >lib/core.py; rm lib/gone.py`,
      );
      const site = (await box.sh(`python3 -m venv --without-pip ${venv}; echo ${venv}/lib/*/site-packages`)).stdout;
      for (const [name, text] of Object.entries(INSTALLS[kind](box.root))) box.write({ [`${site}/${name}`]: text });
      box.write({ [`${venv}/bin/show`]: `#!${box.path(venv)}/bin/python\nimport core\nprint(core.V)\n` }, 0o755);
      const before = describeTree(box.root);
      const env = { VIRTUAL_ENV: box.path(venv), PATH: `${box.path(venv)}/bin:${box.env.PATH}` };
      expect([await box.sees(RANGE, { env }), describeTree(box.root)]).toEqual([['lacking', 'side'], before]);
    },
  );
});

test.concurrent('variables that name the work tree name the copy, unless they lead to a cache', async (context) => {
  const box = new Sandbox(context).config([logs('cat $SOURCES/v; echo $CACHE')]).write({ 'src/v': 'main\n' });
  await branched(box, 'echo side >src/v');
  const env = { SOURCES: box.path('src'), CACHE: box.path('.cache') };
  expect(await box.sees(RANGE, { env })).toEqual([env.CACHE, 'side']);
});

test.concurrent('installed packages are copied only if a program or a base needs them', async (context) => {
  const box = new Sandbox(context).config([builtin('check-json')]).write({ '.gitignore': 'node_modules\n' });
  await branched(box, 'echo {} >a.json');
  box.write({ 'node_modules/org/base.yaml': 'repos: []\nexclude: json$\n' });
  expect((await box.prek(RANGE)).stderr).toBe('');
  box.git('branch', '-D', 'side');
  await branched(box.config([builtin('check-json')], { extends: 'node_modules/org/base.yaml' }), 'echo { >a.json');
  expect((await box.prek(RANGE)).stderr).toContain('Copying `node_modules`');
});

test.concurrent("the refs of one commit share a copy, and none sees another's fixes", async (context) => {
  const box = new Sandbox(context).config([logs('echo $PWD $(cat v) $(git branch --show-current); echo fixed >v')]);
  await branched(box, 'echo side >v');
  await box.prek('install -t pre-push');
  await box.sh(
    'git tag a side; git tag b main; git tag c side; git commit -qm more --allow-empty; git init -q --bare ../origin; git push ../origin a b c side',
  );
  const runs = box
    .takeLog()
    .filter((line) => line.includes(' side'))
    .map((line) => line.split(' '));
  expect(runs.map(([, ...rest]) => rest.join())).toEqual(['side', 'side', 'side,side']);
  expect(new Set(runs.map(([folder]) => folder)).size).toBe(1);
  expect([(await box.sh('ls ../prek-* .git/prek/journals/*')).stdout, (await box.prek('list')).stderr]).toEqual([
    '',
    '',
  ]);
});
