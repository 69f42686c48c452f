import { defineBuiltin } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';

const KEY_HEADER =
  /BEGIN (?:(?:(?:RSA|DSA|EC|OPENSSH|ENCRYPTED|SSH2 ENCRYPTED) )?PRIVATE KEY|PGP PRIVATE KEY BLOCK|OpenVPN Static key V1)|PuTTY-User-Key-File-[2]/;
const LONGEST_HEADER = 40;

export const detectPrivateKey = defineBuiltin({
  id: 'detect-private-key',
  name: 'detect private key',
  description: 'Fails on a file that holds the header of a private key.',
  defaults: { types: ['text'] },
  inspector: () => (path, content) =>
    content.someWindow(LONGEST_HEADER, hasKeyHeader)
      ? faultOf(aboutFile(path, 'Private key found', { text: `Private key found: ${path}`, coversFile: true }))
      : undefined,
});

/** Looking for a fixed text first is many times quicker than the regex. */
function hasKeyHeader(text: string): boolean {
  return (text.includes('BEGIN ') || text.includes('PuTTY-')) && KEY_HEADER.test(text);
}
