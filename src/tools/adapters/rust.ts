import { join, resolve } from 'node:path';
import { isFile } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';
import { type Adapter, hasFlag } from './adapter.ts';
import { byNearest } from './folders.ts';
import { tomlTable } from './settings.ts';

const MANIFEST = 'Cargo.toml';

/** Unlike `cargo fmt`, it does not know a crate's edition. */
export const rustfmt: Adapter = (request) => {
  if (request.files.length === 0 || hasFlag(request, '--edition')) return [request.command()];
  return byNearest(request, (folder) => isFile(join(folder, MANIFEST))).map(([crate, files]) => {
    const edition = crate && editionOf(crate);
    return request.command({ files, flags: typeof edition === 'string' ? ['--edition', edition] : [] });
  });
};

function editionOf(crate: string): unknown {
  const own = tomlTable(join(crate, MANIFEST), 'package');
  if (own && typeof own.edition !== 'object') return own.edition;
  const folders = typeof own?.workspace === 'string' ? [resolve(crate, own.workspace)] : upward(crate);
  return folders.map((folder) => tomlTable(join(folder, MANIFEST), 'workspace', 'package')).find(Boolean)?.edition;
}
