import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { type Dispatcher, request } from 'undici';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import { httpAgent } from '../../support/http-agent.ts';
import { trace } from '../../support/trace.ts';

const RETRY_DELAYS_MS = [250, 1000, 3000];
/** A connection that broke is tried again. One that could not be made is not, so that being offline shows at once. */
const BROKEN = /^(ECONNRESET|EPIPE|UND_ERR_(SOCKET|BODY_TIMEOUT|HEADERS_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/;

type Response = Dispatcher.ResponseData;

/** Undefined if the server has no such file. */
export function getText(url: string, signal: AbortSignal | undefined): Promise<string | undefined> {
  return get(url, signal, ({ body }) => body.text());
}

/** The same, with its content type. An `authorization` header does not follow a redirect to another origin. */
export function getPage(
  url: string,
  headers: Record<string, string>,
  signal: AbortSignal | undefined,
): Promise<{ text: string; type: string } | undefined> {
  const read = async (response: Response) => ({
    text: await response.body.text(),
    type: String(response.headers['content-type']),
  });
  return get(url, signal, read, headers);
}

/** Returns the file's SHA-256, or undefined if the server has no such file. */
export function getFile(
  url: string,
  path: string,
  signal: AbortSignal | undefined,
  onProgress: (received: number, total: number) => void,
): Promise<string | undefined> {
  return get(url, signal, async ({ body, headers }) => {
    const hash = createHash('sha256');
    async function* measured(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      let received = 0;
      for await (const chunk of chunks) {
        hash.update(chunk);
        received += chunk.length;
        onProgress(received, Number(headers['content-length'] ?? 0));
        yield chunk;
      }
    }
    await pipeline(body, measured, createWriteStream(path));
    return hash.digest('hex');
  });
}

async function get<T>(
  url: string,
  signal: AbortSignal | undefined,
  read: (response: Response) => Promise<T>,
  ownHeaders: Record<string, string> = {},
): Promise<T | undefined> {
  for (let attempt = 0; ; attempt++) {
    trace(() => `fetching ${url}`);
    let failure: { reason: string; mayPass: boolean };
    let dispatcher: Dispatcher | undefined;
    try {
      dispatcher = httpAgent();
      const headers = { ...headersFor(url), ...ownHeaders };
      const response = await request(url, { dispatcher, signal, headers, maxRedirections: 10 });
      const { statusCode, body } = response;
      if (statusCode === 200) return await read(response);
      await body.dump();
      if (statusCode === 404) return undefined;
      failure = { reason: `the server answered ${statusCode}`, mayPass: statusCode >= 500 || statusCode === 429 };
    } catch (error) {
      signal?.throwIfAborted();
      failure = { reason: reasonOf(error) || String(errorCode(error)), mayPass: BROKEN.test(errorCode(error) ?? '') };
    } finally {
      await dispatcher?.destroy();
    }
    const pause = RETRY_DELAYS_MS[attempt];
    if (!failure.mayPass || pause === undefined) throw new PrekError(`cannot fetch ${url}: ${failure.reason}`);
    await delay(pause, undefined, { signal });
  }
}

function headersFor(url: string): Record<string, string> {
  const { username, password } = new URL(url);
  const login = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
  return { 'user-agent': 'prek-ts', ...((username || password) && { authorization: `Basic ${login}` }) };
}
