// What a hook with `interactive` or `stdin` cannot be.
import type { Problem } from './conform.ts';
import { currentStageName, hasInput } from './names.ts';
import type { HookConfig } from './schema.ts';

/** It passes over what is not known yet, such as the stages that a manifest gives. The path starts at the hook. */
export function inputProblem({
  id,
  language,
  stages,
  interactive,
  stdin,
}: Pick<HookConfig, 'id' | 'interactive' | 'stdin'> & {
  language?: string | undefined;
  stages: HookConfig['stages'] | undefined;
}): Problem | undefined {
  if (!interactive && !stdin) return undefined;
  const key = stdin ? 'stdin' : 'interactive';
  const refuse = (fault: string, hint: string): Problem => ({
    message: `the hook \`${id}\` ${fault}`,
    hint,
    path: [key],
    part: 'value',
  });
  if (language === 'fail' || language === 'pygrep')
    return refuse(`starts no program, so it takes no \`${key}\``, 'Remove it.');
  if (interactive && stdin)
    return refuse('has one input, so it cannot have both `interactive` and `stdin`', 'Make two hooks of it.');
  if (stdin && stages?.length && !stages.map(currentStageName).some(hasInput))
    return refuse(
      'has `stdin`, but git gives no input in any of its stages',
      'Add `pre-push` or `post-rewrite` to its `stages`, or remove that key.',
    );
  return undefined;
}
