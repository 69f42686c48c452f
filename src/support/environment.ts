import { delimiter } from 'node:path';

/** Whether the first of these variables that is set holds anything but a spelling of "no". */
export function isSwitchedOn(...names: string[]): boolean {
  const value = names.map((name) => process.env[name]).find((candidate) => candidate !== undefined);
  return value !== undefined && isYes(value);
}

export function isYes(value: string): boolean {
  return !/^(|0|false|f|no|n|off)$/i.test(value);
}

export const IS_WINDOWS = process.platform === 'win32';

/** On Windows a variable has any case, which a copy of `process.env` forgets. The last one that was added counts. */
export function variableIn(env: NodeJS.ProcessEnv, name: string): string | undefined {
  return IS_WINDOWS ? Object.entries(env).findLast(([other]) => other.toUpperCase() === name)?.[1] : env[name];
}

/** The same for all of them. Of several spellings, Node would pass on the first in the alphabet. */
export function withOneSpelling(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!IS_WINDOWS) return env;
  return Object.fromEntries(new Map(Object.entries(env).map((entry) => [entry[0].toUpperCase(), entry])).values());
}

/** Our own PATH between other folders, as a variable to set. Windows spells it `Path`, and two spellings would fight. */
export function pathBetween(before: string[], after: string[] = [], path = process.env.PATH): NodeJS.ProcessEnv {
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  return { [name]: [...before, path, ...after].filter(Boolean).join(delimiter) };
}
