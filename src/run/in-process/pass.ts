// One pass over some files with a chain of inspectors. The main thread and the workers run this same function.
import { createHash, hash as hashAtOnce } from 'node:crypto';
import { isAbsolute } from 'node:path';
import type { Finding, Inspect } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import type { Content } from '../../builtins/kit/content.ts';
import { errorCode, reasonOf } from '../../support/errors.ts';
import { WorkingFile } from './working-file.ts';

/** Which hooks want a file is kept as bits of one number. */
export const MAX_CHAIN_LENGTH = 30;

const ONE_SHOT_BYTES = 2 ** 20;

/** In each number, bit `i` is about hook `i`. */
export interface FileWork {
  name: string;
  wanted: number;
  /** These hooks are known to pass the bytes with this digest. */
  passed?: { hooks: number; digest: number[] };
}

export interface Pass {
  directory: string;
  hooks: { builtin: string; options: unknown }[];
  files: FileWork[];
  wantsDigests: boolean;
  /** Its first byte is set when the run is interrupted. */
  stop: Uint8Array;
}

export interface FileReport {
  hook: number;
  file: string;
  message: string;
  modified: boolean;
}

export interface PassResult {
  reports: FileReport[];
  /** If wanted, the words of each file's digest, in order. */
  digests: number[];
  /** How many files were dealt with. The rest are untouched. */
  done: number;
}

/** The main thread must stay free to answer signals, so it gives up on slow work. */
export interface Patience {
  maxBytes: number;
  /** Throws `TooSlow` when the inspection takes too long. */
  limit<T>(inspect: () => T): T;
}

export class TooSlow extends Error {}

interface Inspector {
  inspect: Inspect;
  mayHang: boolean;
}

export async function runPass(pass: Pass, patience?: Patience): Promise<PassResult> {
  const inspectors = await Promise.all(pass.hooks.map(makeInspector));
  const reports: FileReport[] = [];
  const digests: number[] = [];
  let done = 0;
  try {
    for (; done < pass.files.length && !pass.stop[0]; done++) {
      const digest = [0, 0, 0, 0];
      reports.push(...inspectFile(pass, done, inspectors, digest, patience));
      if (pass.wantsDigests) digests.push(...digest);
    }
  } catch (error) {
    if (!(error instanceof TooSlow)) throw error;
  }
  return { reports, digests, done };
}

async function makeInspector({ builtin, options }: Pass['hooks'][number]): Promise<Inspector> {
  const { inspector, mayHang = false } = builtinById(builtin);
  return { inspect: (await inspector?.(options)) ?? (() => undefined), mayHang };
}

/** Fills in `digest`, if the pass wants digests. */
function inspectFile(
  pass: Pass,
  index: number,
  inspectors: Inspector[],
  digest: number[],
  patience?: Patience,
): FileReport[] {
  const { name: file, wanted, passed } = pass.files[index] as FileWork;
  const failure = (hook: number, message: string): FileReport => ({
    hook,
    file,
    message: `${file}: ${message}`,
    modified: false,
  });

  const unreadable = (error: unknown): FileReport[] => {
    const reason = errorCode(error) === 'ENOENT' ? 'it no longer exists' : reasonOf(error);
    return inspectors.flatMap((_, hook) => (wanted & (1 << hook) ? [failure(hook, `cannot be read: ${reason}`)] : []));
  };

  let working: WorkingFile;
  try {
    working = new WorkingFile(isAbsolute(file) ? file : `${pass.directory}/${file}`, () => {
      if (pass.stop[0]) throw new Error('interrupted');
    });
  } catch (error) {
    return unreadable(error);
  }

  const reports: FileReport[] = [];
  try {
    if (patience && working.content.size > patience.maxBytes) throw new TooSlow();
    if (pass.wantsDigests) fillDigest(digest, working.content);
    const known = passed?.digest.every((word, i) => word === digest[i]) ? passed.hooks : 0;
    for (let hook = 0; hook < inspectors.length; hook++) {
      if (!((working.isChanged ? wanted : wanted & ~known) & (1 << hook))) continue;
      try {
        const finding = inspectOnce(inspectors[hook] as Inspector, file, working, patience);
        if (finding) reports.push({ hook, file, message: finding.message, modified: finding.rewrite !== undefined });
      } catch (error) {
        if (error instanceof TooSlow) throw error;
        reports.push(failure(hook, reasonOf(error)));
      }
    }
    if (working.isChanged) working.save();
    return reports;
  } catch (error) {
    if (error instanceof TooSlow) throw error;
    if (!working.isChanged) return unreadable(error);
    return reports.map((report) =>
      report.modified ? failure(report.hook, `cannot be fixed: ${reasonOf(error)}`) : report,
    );
  } finally {
    working.close();
  }
}

function inspectOnce(
  { inspect, mayHang }: Inspector,
  file: string,
  working: WorkingFile,
  patience?: Patience,
): Finding | undefined {
  const { content } = working;
  const finding = mayHang && patience ? patience.limit(() => inspect(file, content)) : inspect(file, content);
  if (!finding?.rewrite) return finding;
  if (content.isWideText()) return undefined;
  working.replaceContent(finding.rewrite);
  return finding;
}

function fillDigest(digest: number[], content: Content): void {
  let bytes: Buffer;
  // The one-shot form, where Node has it, takes half the time for a small file.
  if (hashAtOnce && content.size <= ONE_SHOT_BYTES) bytes = hashAtOnce('sha256', content.whole(), 'buffer');
  else {
    const hash = createHash('sha256');
    for (const block of content.blocks()) hash.update(block);
    bytes = hash.digest();
  }
  for (const word of digest.keys()) digest[word] = bytes.readUInt32LE(word * 4);
}
