// A shortcut. It loads the bundle's chunks with V8's compiled code from earlier runs, which Node 20 cannot do by itself.
// Like Python's __pycache__, the cache sits beside the code; where that is read-only, in the store.
import { isAscii } from 'node:buffer';
import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { storeRoot } from '../store/home.ts';
import { hashOf } from '../support/digest.ts';
import { BUILD_ID } from '../support/version.ts';

const MAX_KINDS = 32;

interface Index {
  /** The kinds of run that have added to it. V8 compiles a function when it is first called, so each brings more. */
  kinds: string[];
  /** Where each chunk's code is, counted from the end of the index. */
  chunks: Record<string, [start: number, length: number, checksum: string]>;
}

const INDEX_BYTES = 16_384;
const WRAPPER_START = Buffer.from('(function (exports, require, module, __filename, __dirname) {');
const WRAPPER_END = Buffer.from('\n})');

export class ChunkLoader {
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly scripts = new Map<string, Script>();
  private readonly file: string;
  /** Only such commands are worth the cache's making. */
  private readonly runsHooks: boolean;
  private fd = -1;
  private index: Index = { kinds: [], chunks: {} };

  constructor(args: string[]) {
    // Each purpose has its own file, so that a commit never loads the code of a larger run.
    const isLarge = args.includes('-a') || args.includes('--all-files');
    const purpose = args[0] === 'hook-impl' ? 'shim' : isLarge ? 'all' : 'other';
    this.runsHooks = purpose !== 'other' || args.length === 0 || args.includes('run');
    const folder = isWritable(__dirname) ? join(__dirname, '.code-cache') : join(storeRoot(), 'code');
    this.file = join(folder, `${BUILD_ID}-${process.versions.v8}-${process.arch}-${purpose}.bin`);
    try {
      this.fd = openSync(this.file, 'r');
      const { kinds, chunks } = JSON.parse(this.read(0, INDEX_BYTES).toString()) as Index;
      this.index = { kinds: [...kinds], chunks: { ...chunks } };
    } catch {
      // No cache yet.
    }
  }

  require = (name: string): unknown => {
    if (!name.startsWith('./')) return require(name);
    let module = this.modules.get(name);
    if (!module) {
      module = { exports: {} };
      this.modules.set(name, module);
      const filename = join(__dirname, name);
      const bytes = Buffer.concat([WRAPPER_START, readFileSync(filename), WRAPPER_END]);
      const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
      const cachedData = this.codeOf(name);
      const script = new Script(source, { filename, ...(cachedData && { cachedData }) });
      // A cache that is damaged, or was made under other V8 flags, is started again.
      if (cachedData ? script.cachedDataRejected : name in this.index.chunks) this.index = { kinds: [], chunks: {} };
      this.scripts.set(name, script);
      script.runInThisContext()(module.exports, this.require, module, filename, __dirname);
    }
    return module.exports;
  };

  /** Never fails: without the cache, things are only slower. */
  save(exitCode: number): void {
    const { kinds } = this.index;
    // The end of a chunk's name is its hash, and keeps the index short.
    const kind = `${exitCode} ${[...this.scripts.keys()].map((name) => name.slice(-6, -3)).join('')}`;
    if (!this.runsHooks || kinds.includes(kind) || kinds.length >= MAX_KINDS) return;
    const draft = `${this.file}.${process.pid}`;
    try {
      const index: Index = { kinds: [...kinds, kind], chunks: {} };
      const parts: Buffer[] = [];
      let start = 0;
      for (const name of new Set([...this.scripts.keys(), ...Object.keys(this.index.chunks)])) {
        const code = this.scripts.get(name)?.createCachedData() ?? this.codeOf(name);
        if (!code) continue;
        index.chunks[name] = [start, code.length, checksumOf(code)];
        parts.push(code);
        start += code.length;
      }
      // Windows does not replace an open file.
      if (this.fd >= 0) closeSync(this.fd);
      this.fd = -1;
      mkdirSync(dirname(this.file), { recursive: true });
      try {
        writeFileSync(draft, Buffer.concat([Buffer.from(JSON.stringify(index).padEnd(INDEX_BYTES)), ...parts]));
        renameSync(draft, this.file);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch {
      // See above.
    }
  }

  private codeOf(name: string): Buffer | undefined {
    try {
      const [start, length, checksum] = this.index.chunks[name] ?? [];
      if (start === undefined || !length) return undefined;
      const code = this.read(INDEX_BYTES + start, length);
      return checksumOf(code) === checksum ? code : undefined;
    } catch {
      return undefined;
    }
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    if (readSync(this.fd, bytes, 0, length, position) < length) throw new Error('the cache is cut short');
    return bytes;
  }
}

/** V8 checks little of what it is given, and crashes on damaged code. */
function checksumOf(code: Buffer): string {
  return hashOf('sha1', code, 'hex').slice(0, 16);
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
