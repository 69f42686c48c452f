import { describe, expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';

const cachedHooks = (entries) =>
  entries.map((entry, i) => ({ id: `h${i}`, name: entry, language: 'system', entry, files: 'txt$', cache: true }));

async function must(box, script, options) {
  const { exitCode, all } = await box.sh(script, options);
  expect(exitCode, all).toBe(0);
}

/** Requires that every hook runs, and says `version`, and then that none does. */
async function runsOnce(box, count, version, options) {
  expect(await box.sees('run -a', options)).toEqual(Array(count).fill(version));
  expect(await box.sees('run -a', options)).toEqual([]);
}

describe('npm', () => {
  async function packed(entries) {
    const box = new Sandbox().config(cachedHooks(entries));
    box.write({ '.gitignore': 'node_modules\n', 'package.json': '{}', 'a.txt': '', 'check.sh': 'npx lint' }).commit();
    Object.assign(box.env, { npm_config_offline: '1', npm_config_audit: '0', npm_config_update_notifier: 'false' });
    for (const major of [1, 2]) {
      const manifest = (name, more) => JSON.stringify({ name, version: `${major}.0.0`, ...more });
      box.write({
        '../lint/package.json': manifest('lint', { bin: 'bin.js' }),
        '../lint/bin.js': '#!/usr/bin/env node\nrequire("./main.js");\n',
        '../lint/main.js': `require('fs').appendFileSync(process.env.OUT + '/log', 'v${major}\\n');`,
        '../plugin/package.json': manifest('@lint/plugin'),
      });
      await must(box, 'npm pack ./lint ./plugin', { cwd: '..' });
    }
    return box;
  }
  const install = (name, flags = '--no-save') => `npm install ${flags} $OUT/${name}.0.0.tgz`;

  test('a pass ends with the version of the tool or of a plugin, and holds in a fresh clone', async () => {
    const box = await packed(['node_modules/.bin/lint', 'npx lint', 'sh check.sh']);
    await must(box, install('lint-1'));
    await runsOnce(box, 3, 'v1');
    await must(box, `git clone -q . ../clone; cd ../clone; ${install('lint-1')}`);
    expect(await box.sees('run -a', { cwd: '../clone' })).toEqual([]);
    await must(box, install('lint-2'));
    await runsOnce(box, 3, 'v2');
    for (const plugin of ['lint-plugin-1', 'lint-plugin-2']) {
      await must(box, `${install('lint-2')} $OUT/${plugin}.0.0.tgz`);
      await runsOnce(box, 3, 'v2');
    }
  });

  test('a pass ends with the version of a global tool', async () => {
    const box = await packed(['lint']);
    box.env.PATH = `${box.out}/global/bin:${box.env.PATH}`;
    for (const major of [1, 2]) {
      await must(box, install(`lint-${major}`, '-g --prefix $OUT/global'));
      await runsOnce(box, 1, `v${major}`);
    }
  });

  test('an upgrade by an earlier hook of the run counts', async () => {
    const box = await packed([]);
    const [before, after] = cachedHooks(['node_modules/.bin/lint', 'node_modules/.bin/lint']);
    await must(box.config([before, once('up', `[ -z "$UP" ] || ${install('lint-2')}`), after]), install('lint-1'));
    await runsOnce(box, 2, 'v1');
    expect(await box.sees('run -a', { env: { UP: '1' } })).toEqual(['v2']);
  });
});

describe('pip', () => {
  async function wheels(entries) {
    const box = new Sandbox().config(cachedHooks(entries)).write({ '.gitignore': '.venv\n', 'a.txt': '' }).commit();
    for (const major of [1, 2]) {
      const info = `../w${major}/lint-${major}.dist-info`;
      box.write({
        [`../w${major}/lint.py`]: `import os\ndef main(): print('v${major}', file=open(os.environ['OUT'] + '/log', 'a'))\nif __name__ == '__main__': main()\n`,
        [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: lint\nVersion: ${major}\n`,
        [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
        [`${info}/entry_points.txt`]: '[console_scripts]\nlint = lint:main\n',
        [`${info}/RECORD`]: '',
      });
      await must(box, `python3 -m zipfile -c ../lint-${major}-py3-none-any.whl *`, { cwd: `../w${major}` });
    }
    return box;
  }
  const install = (venv, major) =>
    `[ -d ${venv} ] || python3 -m venv ${venv}; ${venv}/bin/pip install --no-index $OUT/lint-${major}-*.whl`;

  test("a pass ends with the version in the project's venv, and holds in a fresh clone", async () => {
    const box = await wheels(['.venv/bin/lint', '.venv/bin/python -m lint']);
    await must(box, install('.venv', 1));
    await runsOnce(box, 2, 'v1');
    await must(box, `git clone -q . ../clone; cd ../clone; ${install('.venv', 1)}`);
    expect(await box.sees('run -a', { cwd: '../clone' })).toEqual([]);
    await must(box, install('.venv', 2));
    await runsOnce(box, 2, 'v2');
  });

  test("a pass ends with the version behind a link on PATH, or behind a version manager's shim", async () => {
    const box = await wheels(['linked', 'shimmed']);
    const venv = '$OUT/manager/versions/3';
    box.write({ '../manager/shims/shimmed': `#!/bin/sh\nexec ${venv}/bin/lint\n` }, 0o755);
    box.env.PATH = `${box.out}/bin:${box.out}/manager/shims:${box.env.PATH}`;
    await must(box, `${install(venv, 1)}; mkdir ../bin; ln -s ${venv}/bin/lint ../bin/linked`);
    await runsOnce(box, 2, 'v1');
    await must(box, install(venv, 2));
    await runsOnce(box, 2, 'v2');
    expect(await box.sees('run -a', { env: { ASDF_PYTHON_VERSION: '4' } })).toEqual(['v2']);
  });
});

test('a pass ends with a lock file from which a runner installs on demand', async () => {
  const box = new Sandbox().config([]).config([once('h', 'echo ran >>$OUT/log', { cache: true })], { folder: 'api' });
  await runsOnce(box.write({ 'uv.lock': '1' }).commit(), 1, 'ran');
  await runsOnce(box.write({ 'uv.lock': '2' }), 1, 'ran');
});
