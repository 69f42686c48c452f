// One pass over some files with a chain of inspectors. The main thread and the workers run this same function.
import { isAbsolute } from 'node:path';
import type { Finding, Inspect } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import { errorCode, reasonOf } from '../../support/errors.ts';
import { WorkingFile } from './working-file.ts';

/** Which hooks want a file is kept as bits of one number. */
export const MAX_CHAIN_LENGTH = 30;

/** In each number, bit `i` is about hook `i`. */
export interface FileWork {
  name: string;
  wanted: number;
  /** These hooks are known to pass the file as it is on the disk. */
  passed: number;
}

export interface Pass {
  directory: string;
  hooks: { builtin: string; options: unknown }[];
  files: FileWork[];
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
  let done = 0;
  try {
    for (; done < pass.files.length && !pass.stop[0]; done++)
      reports.push(...inspectFile(pass, done, inspectors, patience));
  } catch (error) {
    if (!(error instanceof TooSlow)) throw error;
  }
  return { reports, done };
}

async function makeInspector({ builtin, options }: Pass['hooks'][number]): Promise<Inspector> {
  const { inspector, mayHang = false } = builtinById(builtin);
  return { inspect: (await inspector?.(options)) ?? (() => undefined), mayHang };
}

function inspectFile(pass: Pass, index: number, inspectors: Inspector[], patience?: Patience): FileReport[] {
  const { name: file, wanted, passed } = pass.files[index] as FileWork;
  const failure = (hook: number, message: string): FileReport => ({
    hook,
    file,
    message: `${file}: ${message}`,
    modified: false,
  });

  let working: WorkingFile;
  try {
    working = new WorkingFile(isAbsolute(file) ? file : `${pass.directory}/${file}`, () => {
      if (pass.stop[0]) throw new Error('interrupted');
    });
  } catch (error) {
    const reason = errorCode(error) === 'ENOENT' ? 'it no longer exists' : reasonOf(error);
    return inspectors.flatMap((_, hook) => (wanted & (1 << hook) ? [failure(hook, `cannot be read: ${reason}`)] : []));
  }

  const reports: FileReport[] = [];
  try {
    if (patience && working.content.size > patience.maxBytes) throw new TooSlow();
    for (let hook = 0; hook < inspectors.length; hook++) {
      if (!((working.isChanged ? wanted : wanted & ~passed) & (1 << hook))) continue;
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
