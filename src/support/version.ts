import { version } from '../../package.json';

/** The prek release whose behaviour we implement; `minimum_prek_version` is compared with it. */
export const PREK_LEVEL = '0.5.3';

export const VERSION_LINE = `prek ${PREK_LEVEL} (prek-ts ${version})`;
