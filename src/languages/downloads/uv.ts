import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { EXE } from '../kit/programs.ts';
import type { Request } from '../kit/request.ts';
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
      const request = pinnedVersion();
      return fromGithub(site, { repo: 'astral-sh/uv', tagPrefix: '', files }, request).catch((error: unknown) => {
        if (!request || !(error instanceof PrekError)) throw error;
        throw new PrekError(error.message, { hint: `Check PREK_UV_VERSION, which asks for ${request.text}.` });
      });
    },
  },
};

/** It says which uv to download. One that is already there still serves. */
function pinnedVersion(): Request | undefined {
  const text = process.env.PREK_UV_VERSION?.trim();
  if (!text) return undefined;
  if (/^\d+\.\d+\.\d+$/.test(text)) return { text, exact: text, allows: (version) => version === text };
  throw new PrekError(`PREK_UV_VERSION cannot be \`${text}\``, { hint: 'Give an exact version, such as `0.12.21`.' });
}
