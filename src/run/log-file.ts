import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { encodeText } from '../support/bytes.ts';
import { reasonOf } from '../support/errors.ts';
import type { View } from '../view/view.ts';
import type { Emit, HookResult } from './events.ts';

/** Output that the report would show goes to the hook's `log_file` instead, if it has one that can be written. */
export function withLogFiles(emit: Emit, view: View, verbose = false): Emit {
  return (event) => {
    if (event.type !== 'group-finished') return emit(event);
    const folder = dirname(view.inWorkTree(event.project.configFile));
    const results = event.group.results.map((result) => divert(result, folder, verbose, emit));
    emit({ ...event, group: { ...event.group, results } });
  };
}

function divert(result: HookResult, folder: string, verbose: boolean, emit: Emit): HookResult {
  const { hook, output, status } = result;
  if (!hook.logFile || !output.trim() || !(status === 'failed' || hook.verbose || verbose)) return result;
  const file = resolve(folder, hook.logFile);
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
