import { join } from 'node:path';
import { IS_WINDOWS } from '../support/environment.ts';
import { namesMatching } from './kit/repository.ts';
import type { Language } from './language.ts';

export const lua: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    // The version is that of the Lua which LuaRocks builds for.
    toolchain: { name: 'LuaRocks', programs: ['luarocks'], versionArgs: ['config', 'lua_version'] },

    async install({ folder, toolchain: { program }, dependencies, source, copyOfSource, run }) {
      const luarocks = [program, '--tree', folder];
      // First, so that a pinned version is the one that the rockspec finds.
      for (const dependency of dependencies) await run([...luarocks, 'install', dependency]);
      const [rockspec] = namesMatching(source, /\.rockspec$/);
      if (rockspec) await run([...luarocks, 'make', rockspec], { cwd: copyOfSource() });
    },

    activate({ folder, toolchain }) {
      const series = toolchain.version.replace(/\.\d+$/, '');
      const [scripts, libraries] = [join(folder, 'share', 'lua', series), join(folder, 'lib', 'lua', series)];
      return {
        path: [join(folder, 'bin')],
        // `;;` stands for Lua's own places.
        variables: {
          LUA_PATH: `${join(scripts, '?.lua')};${join(scripts, '?', 'init.lua')};;`,
          LUA_CPATH: `${join(libraries, IS_WINDOWS ? '?.dll' : '?.so')};;`,
        },
      };
    },
  },
};
