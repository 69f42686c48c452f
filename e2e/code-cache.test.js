import { cpSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { once, PREK, Sandbox } from './helpers/sandbox.js';

/** A copy of the command whose cache has settled. `storedAfter` changes whenever a file of the cache is written. */
async function arrange(context) {
  const box = new Sandbox(context)
    .forcingShortcuts()
    .config([once('ok', 'true')])
    .commit();
  cpSync(dirname(PREK), box.path('../dist'), { recursive: true, filter: (path) => !path.includes('.code-cache') });
  const storedAfter = async (args, nodeFlags = '') => {
    expect((await box.sh(`node ${nodeFlags} ../dist/prek.js ${args}`)).exitCode).toBe(0);
    return (await box.sh('cksum ../dist/.code-cache/*; ls -i ../dist/.code-cache')).stdout;
  };
  // The first run parses the config, and the second finds it parsed.
  await storedAfter('run');
  return { box, storedAfter, settled: await storedAfter('run') };
}

test.concurrent("V8's code is stored once for each kind of run", async (context) => {
  const { storedAfter, settled } = await arrange(context);
  expect(await storedAfter('run')).toBe(settled);
  expect(await storedAfter('run -a')).not.toBe(settled);
});

test.concurrent('a damaged store is a miss, and is written again', async (context) => {
  const { box, storedAfter } = await arrange(context);
  await box.sh('truncate -s 20000 ../dist/.code-cache/*');
  const mended = await storedAfter('run');
  expect(Number(mended.split(' ')[1])).toBeGreaterThan(20_000);
  expect(await storedAfter('run')).toBe(mended);
});

test.concurrent('code that V8 refuses under other flags is replaced once', async (context) => {
  const { storedAfter, settled } = await arrange(context);
  const replaced = await storedAfter('run', '--no-opt');
  expect(replaced).not.toBe(settled);
  expect(await storedAfter('run', '--no-opt')).toBe(replaced);
});

test.concurrent('no block of zeros in it reaches V8', async (context) => {
  const { box, storedAfter } = await arrange(context);
  for (const block of [0, 4, 9, 23, 47, 71, 95]) {
    await box.sh(`dd if=/dev/zero of=$(ls ../dist/.code-cache/*) bs=4096 seek=${block} count=1 conv=notrunc`);
    const damaged = (await box.sh('cksum ../dist/.code-cache/*')).stdout;
    expect(await storedAfter('run'), `block ${block}`).not.toContain(damaged);
  }
});
