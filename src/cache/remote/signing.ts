// An entry's signature is in its body, since servers may drop a header. It covers the name, so no entry can be moved.
import { createHmac, timingSafeEqual } from 'node:crypto';

const SIGNATURE_LENGTH = 64;

/** The server learns nothing from it, and a new key starts an empty cache. */
export function hashOfName(key: string, name: string): string {
  return createHmac('sha256', key).update(`name\0${name}`).digest('hex');
}

export function signatureOf(key: string, hash: string, data: Buffer): string {
  return createHmac('sha256', key).update(`entry\0${hash}\0`).update(data).digest('hex');
}

export function signed(key: string, hash: string, data: Buffer): Buffer {
  return Buffer.concat([Buffer.from(signatureOf(key, hash, data)), data]);
}

/** Undefined unless `signed` made the body, with this key and for this hash. */
export function verified(key: string, hash: string, body: Buffer): Buffer | undefined {
  const data = body.subarray(SIGNATURE_LENGTH);
  return body.length >= SIGNATURE_LENGTH && timingSafeEqual(body, signed(key, hash, data)) ? data : undefined;
}
