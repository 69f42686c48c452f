/** Names the tests that were skipped for want of a toolchain. With REQUIRE_ALL_TESTS set, any skip fails the run. */
export class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) =>
      [...module.children.allTests('skipped')].map((test) => `  ${module.relativeModuleId} > ${test.fullName}`),
    );
    if (skipped.length === 0) return;
    console.log(`Skipped (.ci/run --all installs what these need):\n${skipped.join('\n')}\n`);
    if (process.env.REQUIRE_ALL_TESTS) process.exitCode = 1;
  }
}
