# Save as .gitlab-ci.yml. It takes prek-ts from the devDependencies of package.json,
# which must give its tarball or git address: this project has published no package.
prek:
  image: node:22
  parallel: 3
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    # `--changed` needs the history back to the base.
    GIT_DEPTH: 0
    # GitLab caches only what is inside the project's folder.
    PREK_HOME: $CI_PROJECT_DIR/.prek-cache
  cache:
    key: prek-$CI_NODE_INDEX
    paths: [.prek-cache]
    when: always
  script:
    - npm ci
    - npx --no -- prek run --changed --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --timeout 900 --show-diff-on-failure --report junit=prek.xml
  artifacts:
    when: always
    reports:
      junit: prek.xml
