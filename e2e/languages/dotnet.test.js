// The only feed is a local folder.
import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { expectToPrint, languageBox } from '../helpers/language.js';
import { Sandbox } from '../helpers/sandbox.js';
import { offline } from '../helpers/server.js';
import { has, provide } from '../helpers/toolchains.js';

const toolProject = (word, compilerId = randomUUID()) => ({
  'My.Tool.csproj': `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net$(BundledNETCoreAppTargetFrameworkVersion)</TargetFramework>
    <PackAsTool>true</PackAsTool><ToolCommandName>tool</ToolCommandName><Version>1.2.3-rc.1</Version>
    <SharedCompilationId>${compilerId}</SharedCompilationId><RunAnalyzers>false</RunAnalyzers>
    </PropertyGroup></Project>`,
  'Program.cs': `System.Console.WriteLine($"${word} [{args[0]}]");`,
});

function withFeed(box, feed) {
  Object.assign(box.env, { DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: 'true' });
  const config = `<configuration><packageSources><clear /><add key="local" value="${feed}" /></packageSources></configuration>`;
  return provide(box, 'dotnet').write({ '../home/.nuget/NuGet/NuGet.Config': config });
}

describe.runIf(has('dotnet'))('dotnet', () => {
  test('installs a tool by its name and version', async () => {
    const author = await offline(new Sandbox().write(toolProject('published')));
    await withFeed(author, author.out).sh('dotnet pack --disable-build-servers --output "$OUT"', { reject: true });
    const options = { additional_dependencies: ['My.Tool:1.2.3-rc.1'], language_version: '>=8' };
    await expectToPrint(withFeed(await languageBox('dotnet', options), author.out), 'published [a b.txt]');
  });

  test('packs a repository that is the tool, and leaves no compiler running', async () => {
    const compilerId = randomUUID();
    const box = await languageBox('dotnet', { files: toolProject('own', compilerId) });
    await expectToPrint(withFeed(box, box.out), 'own [a b.txt]');
    expect((await box.sh('ps -Aww -o args', { reject: true })).stdout.includes(compilerId)).toBe(false);
  });
});
