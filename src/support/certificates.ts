// The certificates that the user asks us to trust besides Node's own.
import { delimiter, join } from 'node:path';
import tls from 'node:tls';
import { namesIn, textOrNothing } from './disk.ts';
import { isSwitchedOn } from './environment.ts';

const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];
const CERTIFICATE = /-----BEGIN [A-Z\d ]*CERTIFICATE-----[^-]+-----END [A-Z\d ]+-----/g;

/** Each once, since a folder usually has them under several names, and every connection parses them all. */
export function extraCertificates(): string[] {
  const { NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, SSL_CERT_DIR = '' } = process.env;
  const folders = SSL_CERT_DIR.split(delimiter).filter(Boolean);
  const inFolders = folders.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
  const named = [NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, ...inFolders].flatMap(certificatesIn);
  return [
    ...new Set([...named, ...(isSwitchedOn('PREK_SYSTEM_CERTS', 'PREK_NATIVE_TLS') ? systemCertificates() : [])]),
  ];
}

/** Only a newer Node can read the stores of macOS and Windows, which are not files. */
function systemCertificates(): string[] {
  const { getCACertificates } = tls as { getCACertificates?(kind: 'system'): string[] };
  return [...SYSTEM_BUNDLES.flatMap(certificatesIn), ...(getCACertificates?.('system') ?? [])];
}

function certificatesIn(file: string | undefined): string[] {
  return (file && textOrNothing(file)?.match(CERTIFICATE)) || [];
}
