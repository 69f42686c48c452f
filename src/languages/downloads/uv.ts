import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { EXE } from '../kit/programs.ts';
import type { ToolchainSpec } from '../kit/toolchain.ts';
import { ARCHIVE, fromGithub, targetTriple } from './releases.ts';

export const uv: ToolchainSpec = {
  name: 'uv',
  programs: ['uv'],
  download: {
    key: 'uv',
    async fetch(site) {
      if (process.env.PREK_UV_SOURCE === 'none') throw new PrekError('PREK_UV_SOURCE is `none`');
      // ARMv6 has only the static build.
      const name = `uv-${targetTriple().replace('arm-unknown-linux-gnu', 'arm-unknown-linux-musl')}`;
      const archive = `${name}.${ARCHIVE}`;
      const program = IS_WINDOWS ? `uv${EXE}` : `${name}/uv`;
      const files = () => ({ archive, checksums: `${archive}.sha256`, program });
      return fromGithub(site, { repo: 'astral-sh/uv', tagPrefix: '', files });
    },
  },
};
