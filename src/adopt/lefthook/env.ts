import type { KeyPath } from '../../config/document.ts';
import { booleanOf, type Job } from './config.ts';
import { type Context, Untranslatable } from './context.ts';

const REFERENCE = /\$(?:\w+|\{\w+\})/;

export function variablesOf({ rawAt }: Context, { env = {} }: Job, path: KeyPath): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).map(([name, value]) => {
      // lefthook makes 1 and 0 of true and false.
      const flag = booleanOf(rawAt([...path, 'env', name]));
      return [name, String(flag === undefined ? value : Number(flag))];
    }),
  );
}

/** lefthook fills in `$NAME` in a value, and our `env` does not, so such values are left to a line of shell. */
export function splitVariables(all: Record<string, string>): { env: Record<string, string>; exports: string[] } {
  const entries = Object.entries(all);
  const assignments = entries.filter(([, value]) => REFERENCE.test(value)).map(assignmentOf);
  return {
    env: Object.fromEntries(entries.filter(([, value]) => !REFERENCE.test(value))),
    exports: assignments.length > 0 ? [`export ${assignments.join(' ')}`] : [],
  };
}

function assignmentOf([name, value]: [string, string]): string {
  if (!/^[a-z_]\w*$/i.test(name)) throw new Untranslatable(`a shell cannot set the variable \`${name}\``);
  return `${name}="${value.replace(/["\\`]|\$(?!\w|\{\w+\})/g, '\\$&')}"`;
}
