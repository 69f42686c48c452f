// The two routes of Turborepo's remote cache API. No error holds what the server says, which may repeat the token.
import { setMaxListeners } from 'node:events';
import { type Dispatcher, request } from 'undici';
import { abortableLookup } from '../../process/lookup.ts';
import { PrekError } from '../../support/errors.ts';
import { httpAgent } from '../../support/http-agent.ts';
import { isLoopback, isSafeToAsk, type RemoteSettings } from './settings.ts';

const MAX_CONNECTIONS = 128;
const MAX_REDIRECTS = 3;
const REDIRECTS = [301, 302, 303, 307, 308];

export class Artifacts {
  private readonly agent: Dispatcher;
  /** The agent alone does not end a connection that is still being made. */
  private readonly closing = new AbortController();

  constructor(private readonly settings: RemoteSettings) {
    // A proxy would see the token of a plain request.
    const isDirect = isLoopback(settings.address);
    const { signal } = this.closing;
    setMaxListeners(0, signal);
    this.agent = httpAgent({
      connections: MAX_CONNECTIONS,
      isDirect,
      socket: { lookup: abortableLookup(signal), signal },
    });
  }

  /** Undefined if there is none. Reading stops once there are more than `maxBytes`. */
  async get(hash: string, maxBytes: number): Promise<Buffer | undefined> {
    let url = this.urlOf(hash);
    for (let redirects = 0; ; redirects++) {
      const { statusCode, headers, body } = await request(url, {
        dispatcher: this.agent,
        headers: this.headersFor(url),
      });
      if (statusCode === 200) return startOf(body, maxBytes);
      await body.dump();
      // Some servers leave the reading to a storage service, which may answer 403 for what it lacks.
      if (statusCode === 404 || (statusCode === 403 && !this.isOwn(url))) return undefined;
      const isRedirect = REDIRECTS.includes(statusCode) && URL.canParse(String(headers.location), url.href);
      if (!isRedirect || redirects === MAX_REDIRECTS) throw refusal('a download', statusCode);
      url = new URL(String(headers.location), url);
      if (!isSafeToAsk(url)) throw new PrekError('it redirects to an address without HTTPS');
    }
  }

  /** A server that checks signatures keeps an artifact back unless it came with a `tag`. */
  async put(hash: string, data: Buffer, tag: string): Promise<void> {
    const url = this.urlOf(hash);
    const headers = { ...this.headersFor(url), 'content-type': 'application/octet-stream', 'x-artifact-tag': tag };
    const { statusCode, body } = await request(url, { dispatcher: this.agent, method: 'PUT', headers, body: data });
    await body.dump();
    if (statusCode >= 300) throw refusal('an upload', statusCode);
  }

  /** Also ends the requests that are under way. */
  close(): void {
    this.agent.destroy().catch(() => {});
    this.closing.abort();
  }

  private urlOf(hash: string): URL {
    const { address, team } = this.settings;
    const url = new URL(address);
    url.pathname = `${address.pathname.replace(/\/+$/, '')}/v8/artifacts/${hash}`;
    if (team) url.searchParams.set(team.startsWith('team_') ? 'teamId' : 'slug', team);
    return url;
  }

  private headersFor(url: URL): Record<string, string> {
    const { token } = this.settings;
    return { 'user-agent': 'prek-ts', ...(token && this.isOwn(url) && { authorization: `Bearer ${token}` }) };
  }

  private isOwn(url: URL): boolean {
    return url.origin === this.settings.address.origin;
  }
}

async function startOf(body: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  let data = Buffer.alloc(0);
  for await (const chunk of body) {
    data = Buffer.concat([data, chunk]);
    if (data.length > maxBytes) break;
  }
  return data;
}

function refusal(what: string, status: number): PrekError {
  const hint =
    'Check PREK_REMOTE_TOKEN and PREK_REMOTE_TEAM, and set PREK_REMOTE_WRITE only where the token may write.';
  return new PrekError(`it answered ${status} to ${what}`, status >= 400 && status <= 403 ? { hint } : {});
}
