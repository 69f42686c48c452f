import { Command, Option } from 'clipanion';
import { currentFolder } from '../../support/paths.ts';
import { choose, LISTING_FORMATS, PrekCommand } from '../command.ts';

export const GRAPH_FORMATS = [...LISTING_FORMATS, 'mermaid'] as const;

export class GraphCommand extends PrekCommand {
  static override paths = [['graph']];
  static override usage = Command.Usage({
    description: 'Print which folders depend on which',
    examples: [['Draw the graph for a Markdown page', '$0 graph --output-format mermaid']],
  });

  private format = Option.String('--output-format', 'text', { description: 'text, json or mermaid' });

  protected async perform(): Promise<number> {
    const { terminal, configFile } = this;
    const format = choose('--output-format', this.format, GRAPH_FORMATS);
    const [{ DISK_RULES }, { loadWorkspace }, { loadGraph }, report] = await Promise.all([
      import('../../view/rules.ts'),
      import('../../workspace/workspace.ts'),
      import('../../workspace/graph/load.ts'),
      import('../../report/graph.ts'),
    ]);
    const repo = await this.repository();
    const options = { cwd: currentFolder(), configFile, ignoresSkipVariables: true, ...this.loaderOptions() };
    // The manifests have their say even where there is no config yet.
    const workspace = await loadWorkspace(repo, options, terminal.warn);
    const graph = await loadGraph({ repo, rules: DISK_RULES }, workspace, [], terminal.warn);
    const render = { text: report.graphAsText, json: report.graphAsJson, mermaid: report.graphAsMermaid }[format];
    terminal.print(render(graph, terminal.style));
    return 0;
  }
}
