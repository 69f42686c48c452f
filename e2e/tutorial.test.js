import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';
import { has, locate } from './helpers/toolchains.js';

test.runIf(has('prettier'))('the tutorial works as it is written', async () => {
  const box = new Sandbox();
  const page = readFileSync(join(PROJECT_ROOT, 'docs/tutorial.md'), 'utf8');
  const [setUp, mistake, mend, config, second] = [...page.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
  const packages = `--offline ${join(locate('prettier'), '../..')} ${await packTarball(box)}`;
  const follow = async (script, exitCode, cwd = '../demo') => {
    const result = await box.sh(script, { cwd });
    expect(result.exitCode, result.all).toBe(exitCode);
  };

  await follow(setUp.replace(/prettier PATH\S+/, packages), 0, '..');
  await follow(mistake, 1);
  await follow(mend, 0);
  box.write({ '../demo/prek.toml': config });
  await follow(second, 0);
  expect(box.git('-C', '../demo', 'show', 'HEAD:a.js', 'HEAD:b.js')).toBe('let a = 1;\nlet b = 2;');
});
