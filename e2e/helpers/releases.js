import { createHash } from 'node:crypto';
import { Sandbox } from './sandbox.js';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The bytes of an archive of what `script` leaves in an empty folder. */
export async function archiveOf(name, script) {
  const box = new Sandbox();
  const pack = name.endsWith('.zip') ? `zip -q1r ../${name} *` : `tar c * | gzip -1 >../${name}`;
  await box.sh(`${script}; ${pack}`, { reject: true });
  return box.read(`../${name}`, null);
}

/** The routes of one release: the archive, and a list with its checksum. */
export function published(folder, name, bytes, checksums = 'SHASUMS256.txt') {
  return {
    [`${folder}/${name}`]: bytes,
    [`${folder}/${checksums}`]: `${sha256(bytes)}  ${name}\n${checksums.startsWith(name) ? '' : `${sha256('')}  other.zip\n`}`,
  };
}
