// The passes of one hook. Each line has the id of the inputs that some subjects shared, and then the ids of those subjects.
import type { Inputs } from '../inputs/inputs.ts';
import { merged } from '../inputs/part.ts';
import type { ResultFiles } from '../store/results.ts';

const MAX_PASSES_PER_LINE = 250_000;
const MAX_LINES = 256;
/** Of the lines before the newest two, which every commit would have to read. */
const MAX_OLDER_BYTES = 2 ** 20;
/** After a subject's id: the pass counts for that form of the tool alone. Without a mark, it counts for both. */
const [ONLY_FIXING, ONLY_CHECKING] = ['!', '?'];

/** Where one hook's passes are kept: on this machine, or in the shared cache. */
export interface PassStore {
  /** The subjects that must still be checked. */
  lacking(inputs: Inputs): string[] | Promise<string[]>;
  /** A check that left nothing to fix spares a run that fixes, but never the reverse. */
  add(inputs: Inputs, names: string[], leftFixable: boolean): void;
}

export class Passes implements PassStore {
  private readonly ownMark: string;

  constructor(
    private readonly files: ResultFiles,
    private readonly name: string,
    private readonly isFixing: boolean,
  ) {
    this.ownMark = isFixing ? ONLY_FIXING : ONLY_CHECKING;
  }

  lacking(inputs: Inputs): string[] {
    const subjects = [...inputs.subjects];
    const lackedBy = (line: string): string[] => {
      const passed = new Set(line.split(' '));
      const has = (id: string): boolean => passed.has(id) || passed.has(id + this.ownMark);
      return subjects.flatMap(([name, { id }]) => (has(id) ? [] : name));
    };
    const lines = inputs.obstacle ? [] : this.read().filter(isAbout(inputs));
    if (inputs.width === 'file') return lackedBy(lines.join(' '));
    // Files that passed apart may fail together, as under a limit on warnings.
    return lines.some((line) => lackedBy(line).length === 0) ? [] : [...inputs.subjects.keys()];
  }

  add(inputs: Inputs, names: string[], leftFixable: boolean): void {
    const mark = this.isFixing || leftFixable ? this.ownMark : '';
    const ids = names.map((name) => inputs.subjects.get(name)?.id + mark);
    const [all, isOwn] = [this.read(), isAbout(inputs)];
    const isJoined = (line: string): boolean => inputs.width === 'file' && isOwn(line);
    const earlier = all.filter(isJoined).flatMap((line) => line.split(' ').slice(1));
    const line = [merged(inputs.parts).id, ...[...earlier, ...ids].slice(-MAX_PASSES_PER_LINE)].join(' ');
    let bytes = 0;
    const fits = ({ length }: string, age: number): boolean => {
      bytes += age < 2 ? 0 : length;
      return age < MAX_LINES && bytes <= MAX_OLDER_BYTES;
    };
    const kept = [line, ...all.filter((other) => !isJoined(other))].filter(fits);
    this.files.write(this.name, Buffer.from(kept.join('\n')));
  }

  markUsed(): void {
    this.files.markUsed(this.name);
  }

  /** The newest first. */
  private read(): string[] {
    return this.files.read(this.name)?.toString('latin1').split('\n') ?? [];
  }
}

function isAbout({ parts }: Inputs): (line: string) => boolean {
  const { id } = merged(parts);
  return (line) => line.startsWith(id);
}
