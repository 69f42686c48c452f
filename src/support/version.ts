import { version } from '../../package.json';

/** The prek release whose behaviour we implement; `minimum_prek_version` is compared with it. */
export const PREK_LEVEL = '0.6.1';

export const VERSION = version;

export const VERSION_LINE = `prek ${PREK_LEVEL} (prek-ts ${version})`;

declare const __BUILD_ID__: string | undefined;

/** Changes with any change to the source or the dependencies. The build fills it in. */
export const BUILD_ID = typeof __BUILD_ID__ === 'string' ? __BUILD_ID__ : 'unbundled';
