import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { encodeText } from '../support/bytes.ts';
import { reasonOf } from '../support/errors.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Emit, HookResult } from './events.ts';

/** Output that the report would show goes to the hook's `log_file` instead, if it has one that can be written. */
export function divertToLogFile(result: HookResult, project: Project, verbose: boolean, emit: Emit): HookResult {
  const { hook, output, status } = result;
  if (!hook.logFile || !output.trim() || !(status === 'failed' || hook.verbose || verbose)) return result;
  const file = resolve(dirname(project.configFile), hook.logFile);
  try {
    mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, encodeText(`${output.trim()}\n`));
    return { ...result, output: '' };
  } catch (error) {
    const message = `cannot write the log file \`${hook.logFile}\` of the hook \`${hook.id}\`: ${reasonOf(error)}`;
    emit({ type: 'warning', warning: { message } });
    return result;
  }
}
