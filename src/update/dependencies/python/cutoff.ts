// Which files the installer would refuse for their age.
import { PrekError } from '../../../support/errors.ts';
import type { Cutoff, Limit } from '../cutoff.ts';
import { pipLimit, uvLimit } from './limits.ts';
import { pipUploadedPriorTo } from './pip-settings.ts';
import { uvExcludeNewer } from './uv-settings.ts';

/** For one package at one index. Neither installer reads the other's setting. */
export async function cutoffFor(
  installer: 'pip' | 'uv',
  subject: { name: string; indexUrl: string },
  dependencies: string[],
  env: NodeJS.ProcessEnv,
): Promise<Cutoff | undefined> {
  if (installer === 'pip') {
    const text = pipUploadedPriorTo(dependencies, env);
    return text ? cutoffOf("pip's `uploaded-prior-to`", text, pipLimit) : undefined;
  }
  const { key, text } = await uvExcludeNewer(subject, dependencies, env);
  return text && text !== 'false' ? cutoffOf(`uv's \`${key}\``, text, uvLimit) : undefined;
}

function cutoffOf(setting: string, text: string, read: (text: string) => Limit | undefined): Cutoff {
  const limit = read(text);
  if (limit) return { ...limit, setting };
  throw new PrekError(`${setting} is \`${text}\`, which is neither a date nor a duration`, {
    hint: "Write it as `2026-01-31`, `2026-01-31T12:00:00Z` or `P7D`, in the hook's dependencies or the installer's variable or file.",
  });
}
