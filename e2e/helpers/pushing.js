import { expect } from 'vitest';

/** Commits the config, and gives the sandbox an empty `origin` and a pre-push shim. */
export async function readyToPush(box, hooks) {
  box.config(hooks).commit();
  await succeeds(box, 'git init -q --bare ../origin; git remote add origin ../origin');
  await box.prek('install -t pre-push');
  return box;
}

export async function succeeds(box, script, options) {
  const { exitCode, all } = await box.sh(script, options);
  expect(exitCode, all).toBe(0);
  return all;
}

/** Requires that a hook stops the script's push, and gives what was printed. */
export async function isStopped(box, script, options) {
  const before = box.git('ls-remote', 'origin');
  const { exitCode, all } = await box.sh(script, options);
  expect(exitCode, all).toBe(1);
  expect(all).toContain('Failed');
  expect(box.git('ls-remote', 'origin')).toBe(before);
  return all;
}

/** The subjects of the commits that a report names. */
export function blamed(output) {
  return [...output.matchAll(/^\s+[\da-f]{7,} (.*)$/gm)].map(([, subject]) => subject);
}
