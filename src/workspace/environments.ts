import { availableParallelism } from 'node:os';
import { enterEnvironment, languageOf, withOwnVariables } from '../languages/index.ts';
import type { Store } from '../store/store.ts';
import { Semaphore, settleAll } from '../support/async.ts';
import { PrekError } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { quoteAll } from '../support/wording.ts';
import type { SelectedHook } from './selection.ts';

/** Installers mostly wait for the network, so even a small machine runs a few at once. */
export function installSlots(): Semaphore {
  return new Semaphore(Math.max(4, availableParallelism()));
}

export async function prepareEnvironments(hooks: SelectedHook[], store: Store): Promise<void> {
  const [slots, scratch] = [installSlots(), new Scratch()];
  await settleAll(
    hooks.map(({ hook, project }) => slots.run(() => enterEnvironment(hook, { project, store, scratch }))),
  ).finally(() => scratch.remove());
}

/** Runs a command as the one hook's own would be run, but in the current folder. Returns its exit code. */
export async function execInEnvironment(hooks: SelectedHook[], argv: string[], store: Store): Promise<number> {
  const [only, second] = hooks;
  if (!only) throw new PrekError('the selector did not match any hooks', { hint: '`prek list` shows them all.' });
  if (second) {
    const names = hooks.map(({ project, hook }) => `${project.path}:${hook.id}`);
    throw new PrekError(`the selector matches several hooks: ${quoteAll(names)}`, {
      hint: 'Name one as `PROJECT:HOOK`, or by its alias.',
    });
  }
  if (only.hook.source.kind !== 'builtin' && (await languageOf(only.hook)).isContained)
    throw new PrekError(`the hook \`${only.hook.id}\` runs in a container, which \`prek exec\` cannot enter`);
  const { runAttached } = await import('../process/attached.ts');
  const { signal } = store.options;
  const scratch = new Scratch();
  try {
    const { variables } = await enterEnvironment(only.hook, { project: only.project, store, scratch });
    const env = { ...process.env, ...withOwnVariables(only.hook, variables) };
    return await runAttached(argv, { env, ...(signal && { signal }) });
  } finally {
    scratch.remove();
  }
}
