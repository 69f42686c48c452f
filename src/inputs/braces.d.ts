// The package has no types of its own, and those of DefinitelyTyped leave out `parse`.
declare module 'braces' {
  export interface BraceNode {
    type: string;
    value?: string;
    nodes?: BraceNode[];
    ranges?: number;
  }
  const braces: { parse(glob: string): BraceNode; expand(glob: string): string[] };
  export default braces;
}
