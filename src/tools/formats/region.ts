import type { Region } from '../../findings/finding.ts';

/** Under the names that tools give its two numbers. */
export interface Position {
  line?: number;
  row?: number;
  column?: number;
  character?: number;
}

/** `shift` is 1 for a tool that counts from 0. */
export function regionOf(start: Position | undefined, end: Position | undefined, shift = 0): Region {
  const shifted = (value: number | undefined): number | undefined => (value === undefined ? value : value + shift);
  return {
    line: shifted(start?.line ?? start?.row),
    column: shifted(start?.column ?? start?.character),
    endLine: shifted(end?.line ?? end?.row),
    endColumn: shifted(end?.column ?? end?.character),
  };
}
