// Reads a project's page of Python's simple repository API, in its JSON or its HTML form.
import { unescape as unescapeUrl } from 'node:querystring';
import { getPage } from '../../../languages/downloads/http.ts';
import { PrekError } from '../../../support/errors.ts';
import { dateIn } from '../choose.ts';
import { normalizedName } from './requirement.ts';
import { isVersion } from './versions.ts';

const ACCEPT = 'application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.01';
const COMMENT = /<!--.*?-->/gs;
const TAG = /<(a|meta)\s((?:"[^"]*"|'[^']*'|[^"'>])*)>/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const SOURCE_ARCHIVE = /^(.+)\.(?:tar\.gz|tar\.bz2|tar\.xz|tgz|zip)$/i;

/** A wheel or a source archive. */
export interface Distribution {
  version: string;
  date: number | undefined;
  isYanked: boolean;
  requiresPython: string;
}

/** In the words of the JSON form. */
interface Page {
  meta?: { 'api-version'?: unknown };
  files: ({ filename?: unknown; yanked?: unknown; 'requires-python'?: unknown; 'upload-time'?: unknown } | null)[];
}

export interface Index {
  /** Without credentials, so that it can be shown. */
  url: string;
  /** `USER:PASSWORD`. */
  login: string | undefined;
}

/** Undefined if the index lacks the project. */
export async function fetchDistributions(
  { url, login }: Index,
  name: string,
  signal: AbortSignal | undefined,
): Promise<Distribution[] | undefined> {
  const address = new URL(url);
  address.pathname = address.pathname.replace(/\/*$/, `/${name}/`);
  const headers = { accept: ACCEPT, ...(login && { authorization: `Basic ${Buffer.from(login).toString('base64')}` }) };
  const response = await getPage(address.href, headers, signal);
  if (!response) return undefined;
  const distributions = distributionsIn(response.text, response.type, name);
  if (distributions) return distributions;
  throw new PrekError(`${address.href} does not answer in version 1 of the simple repository API`);
}

/** Undefined if the page cannot be understood. */
export function distributionsIn(text: string, contentType: string, name: string): Distribution[] | undefined {
  const page = /json/i.test(contentType) ? jsonPage(text) : htmlPage(text);
  if (!page || !/^1\b/.test(String(page.meta?.['api-version'] ?? 1))) return undefined;
  return page.files.flatMap((file) => {
    const version = versionIn(String(file?.filename), name);
    if (!file || !version) return [];
    const requiresPython = String(file['requires-python'] ?? '');
    return { version, date: dateIn(file['upload-time']), isYanked: Boolean(file.yanked), requiresPython };
  });
}

function jsonPage(text: string): Page | undefined {
  try {
    const page = JSON.parse(text);
    return Array.isArray(page.files) ? page : undefined;
  } catch {
    return undefined;
  }
}

function htmlPage(text: string): Page {
  const tags = [...text.replace(COMMENT, '').matchAll(TAG)].map(([, , attributes = '']) => attributesIn(attributes));
  return {
    meta: { 'api-version': tags.find(({ name }) => name === 'pypi:repository-version')?.content },
    files: tags.map((tag) => ({
      filename: unescapeUrl(tag.href?.replace(/[?#].*/s, '').replace(/.*\//s, '') ?? ''),
      yanked: 'data-yanked' in tag,
      'requires-python': tag['data-requires-python'],
      // The specification has no dates in this form, but some indexes give them.
      'upload-time': tag['data-upload-time'],
    })),
  };
}

function attributesIn(text: string): Record<string, string> {
  const decode = (whole: string, code: string | undefined, name = ''): string =>
    code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name] ?? whole);
  return Object.fromEntries(
    [...text.matchAll(ATTRIBUTE)].map(([, name = '', ...values]) => [
      name.toLowerCase(),
      values.join('').replace(/&(?:#(\d+|x[\da-f]+)|([a-z]{2,4}));/gi, decode),
    ]),
  );
}

/** In old archives both the name and the version may hold dashes. */
function versionIn(filename: string, name: string): string | undefined {
  const words =
    (/\.whl$/i.test(filename) ? filename.split('-').slice(0, 2) : SOURCE_ARCHIVE.exec(filename)?.[1]?.split('-')) ?? [];
  const start = words.findIndex((_, i) => normalizedName(words.slice(0, i).join('-')) === name);
  const version = words.slice(start).join('-');
  return start > 0 && isVersion(version) ? version : undefined;
}
