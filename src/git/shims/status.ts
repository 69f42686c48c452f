import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isProgram } from '../../support/disk.ts';
import type { Repository } from '../repository.ts';
import { programOf } from './copies.ts';
import { identifyShim, readShimSpec, SHIM_FORMAT, type ShimKind, type ShimSpec } from './script.ts';

export interface ShimInspection {
  path: string;
  kind: ShimKind;
  text: string;
  /** Of our own shims. */
  format?: number;
  /** Set for our own shims, unless a later version wrote them or they were edited. */
  spec?: ShimSpec | undefined;
  /** Why `prek install` should write our shim again. */
  defect?: string | undefined;
}

export function inspectShim(repo: Repository, folder: string, hookType: string): ShimInspection {
  const path = join(folder, hookType);
  const { kind, format = 0, text = '' } = identifyShim(path);
  if (kind !== 'ours') return { path, kind, text };
  const shim = { path, kind, text, format };
  if (!isProgram(path)) return { ...shim, defect: 'is not executable, so git ignores it' };
  if (format > SHIM_FORMAT) return shim;
  if (format < 1) return { ...shim, defect: 'has an outdated format' };
  const spec = readShimSpec(text);
  return { ...shim, spec, defect: defectOf(repo, spec, hookType) };
}

function defectOf(repo: Repository, spec: ShimSpec | undefined, hookType: string): string | undefined {
  if (!spec) return 'has been edited';
  if (!spec.args.includes(`--hook-type=${hookType}`)) return 'was written for another hook type';
  if (spec.command) return undefined;
  const gone = [programOf(repo, spec), spec.node].find((file) => !existsSync(file));
  return gone && `is outdated: \`${gone}\` is gone`;
}
