import { existsSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { extraCertificates } from '../../src/support/certificates.ts';

const BUNDLE = '/etc/ssl/certs/ca-certificates.crt';

afterEach(() => vi.unstubAllEnvs());

test.runIf(existsSync(BUNDLE)).each([
  [{}, false],
  [{ PREK_SYSTEM_CERTS: 'true' }, true],
  [{ PREK_NATIVE_TLS: '1' }, true],
  [{ PREK_SYSTEM_CERTS: 'false', PREK_NATIVE_TLS: '1' }, false],
])("with %o, the system's certificates are trusted: %s", (variables, isTrusted) => {
  for (const name of ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'SSL_CERT_DIR', 'PREK_SYSTEM_CERTS', 'PREK_NATIVE_TLS'])
    vi.stubEnv(name, variables[name]);
  const [first] = /-----BEGIN.*?END CERTIFICATE-----/s.exec(readFileSync(BUNDLE, 'utf8'));
  expect(extraCertificates().includes(first)).toBe(isTrusted);
});
