import type { Hook } from '../../config/hook.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Cutoff } from './cutoff.ts';

/** An item of `additional_dependencies` that allows one version only. */
export interface Pin {
  /** As the index knows it. */
  name: string;
  version: string;
  /** Where the version starts in the item. */
  offset: number;
}

export interface Release {
  version: string;
  /** In milliseconds. Undefined if the index does not tell. */
  date: number | undefined;
  withdrawn?: 'yanked' | 'deprecated' | undefined;
  /** What it needs that the hook lacks, such as `Python >=3.12`. */
  unmetNeed?: string | undefined;
  /** Set if the hook's installer would refuse it for its age. */
  cutoff?: Cutoff | undefined;
}

/** A hook that installs a pin. */
export interface Dependent {
  hook: Hook;
  project: Project;
  /** The item, as it is written. */
  item: string;
  /** The version of Node.js or Python that the hook would get, if that can be told. */
  runtime: string | undefined;
}

export interface VersionOrder {
  compare(a: string, b: string): number;
  isPreRelease(version: string): boolean;
}

export interface Ecosystem extends VersionOrder {
  pinIn(item: string): Pin | undefined;
  /** At least the pin's own release and the stable ones that may follow it. Throws a `PrekError`. */
  releasesOf(pin: Pin, dependent: Dependent): Promise<Release[]>;
}

/** Asks an index each question once, and only so many at a time. Questions are told apart by their JSON. */
export type Ask = <Answer>(question: unknown[], ask: (signal?: AbortSignal) => Promise<Answer>) => Promise<Answer>;

/** The values that a hook's dependencies give to an installer's option: `--name=V`, `--name V` or `-nV`. */
export function optionValues(dependencies: string[], ...names: string[]): string[] {
  return dependencies.flatMap((item, i) => {
    const [, name = '', value] = /^(--[^=\s]+|-\w)[=\s]*(.*)$/s.exec(item) ?? [];
    return names.includes(name) ? value || (dependencies[i + 1] ?? []) : [];
  });
}
