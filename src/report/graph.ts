import { type Style, visible } from '../support/style.ts';
import type { Graph } from '../workspace/graph/graph.ts';
import { asJson } from './json.ts';

/** As in the JSON. Paths are counted from the top of the work tree, which is `.`. */
interface Entry {
  path: string;
  dependencies: string[];
  unreadable: boolean;
}

export function graphAsJson(graph: Graph): string {
  return asJson({ folders: entriesOf(graph) });
}

export function graphAsText(graph: Graph, style: Style): string {
  const name = (path: string): string => visible(path).replaceAll('\n', '\\x0a');
  const lines = entriesOf(graph).flatMap(({ path, dependencies, unreadable }) => [
    style.bold(name(path)) + (unreadable ? ' (unreadable, so always affected)' : ''),
    ...dependencies.map((dependency) => `  -> ${name(dependency)}`),
  ]);
  return lines.map((line) => `${line}\n`).join('');
}

export function graphAsMermaid(graph: Graph): string {
  const entries = entriesOf(graph);
  const ids = new Map(entries.map(({ path }, i) => [path, `n${i}`]));
  const nodes = entries.map(
    ({ path, unreadable }) => `  ${ids.get(path)}["${mermaidText(path)}${unreadable ? ' (unreadable)' : ''}"]\n`,
  );
  const edges = entries.flatMap(({ path, dependencies }) =>
    dependencies.map((dependency) => `  ${ids.get(path)} --> ${ids.get(dependency)}\n`),
  );
  return `flowchart LR\n${nodes.join('')}${edges.join('')}`;
}

/** Mermaid reads HTML, Markdown and its own directives even between quotes. */
function mermaidText(text: string): string {
  return text.replace(/[^\p{L}\p{N}/.-]|^-|(?<=^\d+)\./gu, (char) => `#${char.codePointAt(0)};`);
}

function entriesOf(graph: Graph): Entry[] {
  const pathOf = (prefix: string): string => prefix.slice(0, -1) || '.';
  return [...graph.values()]
    .sort((a, b) => (a.prefix < b.prefix ? -1 : 1))
    .map(({ prefix, dependencies, unreadable }) => ({
      path: pathOf(prefix),
      dependencies: dependencies.toSorted().map(pathOf),
      unreadable: unreadable.length > 0,
    }));
}
