import { builtinById } from '../../src/builtins/catalog.ts';
import { Content } from '../../src/builtins/kit/content.ts';
import { parseFlags } from '../../src/builtins/kit/flags.ts';

/** A builtin as a function from a file's bytes, one per character, to its message and new bytes. */
export async function inspector(id, args = [], { standsIn } = {}) {
  const builtin = builtinById(id);
  const inspect = await builtin.inspector(builtin.configure?.(parseFlags(builtin.flags ?? {}, args), standsIn));
  return (bytes, name = 'f') => {
    const finding = inspect(name, Content.of(Buffer.from(bytes, 'latin1')));
    const after = finding?.rewrite ? Buffer.concat([...finding.rewrite]).toString('latin1') : bytes;
    return { message: finding?.message, failed: finding !== undefined, after };
  };
}

export function utf8(text) {
  return Buffer.from(text).toString('latin1');
}
