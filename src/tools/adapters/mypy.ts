import type { Adapter } from './adapter.ts';
import { sectionOf } from './settings.ts';

/** A target on the command line would replace those of its config. */
export const mypy: Adapter = (request) => {
  const settings = request.tool.configs.map((file) => sectionOf(request.directory, file, 'mypy')).find(Boolean);
  const hasTargets = ['files', 'packages', 'modules'].some((key) => settings?.[key]);
  return [request.command(hasTargets ? { target: [] } : {})];
};
