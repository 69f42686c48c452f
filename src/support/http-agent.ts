// Connections that heed the user's proxies and certificates.
import type { LookupFunction } from 'node:net';
import { rootCertificates } from 'node:tls';
import { type Dispatcher, EnvHttpProxyAgent } from 'undici';
import { extraCertificates } from './certificates.ts';
import { PrekError } from './errors.ts';

const CONNECT_MS = 10_000;
const SILENCE_MS = 60_000;

interface AgentOptions {
  /** The most that one origin gets at once. */
  connections?: number;
  /** Use no proxy. */
  isDirect?: boolean;
  socket?: { lookup: LookupFunction; signal: AbortSignal };
}

export function httpAgent({ connections, isDirect, socket }: AgentOptions = {}): Dispatcher {
  const extra = extraCertificates();
  const tls = {
    timeout: CONNECT_MS,
    ...socket,
    ...(extra.length > 0 && { ca: [...rootCertificates, ...extra] }),
  };
  // undici prints a warning that this agent is experimental, which it no longer is.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    const options = {
      httpProxy: isDirect ? '' : proxyIn('http_proxy'),
      httpsProxy: isDirect ? '' : proxyIn('https_proxy'),
      ...(connections && { connections }),
      connect: tls,
      requestTls: tls,
      proxyTls: tls,
      headersTimeout: SILENCE_MS,
      bodyTimeout: SILENCE_MS,
    };
    return new EnvHttpProxyAgent(options);
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Empty if there is none. As for curl, git and pip, `HOST:PORT` means HTTP. */
function proxyIn(variable: string): string {
  const name = process.env[variable] === undefined ? variable.toUpperCase() : variable;
  const value = process.env[name]?.trim() ?? '';
  const url = !value || value.includes('://') ? value : `http://${value}`;
  if (url && !(/^https?:/i.test(url) && URL.canParse(url)))
    throw new PrekError(`${name} must have the form \`[http[s]://][USER:PASSWORD@]HOST[:PORT]\``);
  return url;
}
