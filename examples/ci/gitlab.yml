# Save as .gitlab-ci.yml. It takes prek-ts from the devDependencies of package.json.
prek:
  image: node:22
  parallel: 3
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: 0
    # GitLab caches only what is inside the project's folder.
    PREK_HOME: $CI_PROJECT_DIR/.prek-cache
  cache:
    key: prek-$CI_NODE_INDEX
    paths: [.prek-cache]
    when: always
  script:
    - npm ci
    # A merge request checks the files that it changes; the default branch checks them all.
    - |
      if [ -n "$CI_MERGE_REQUEST_DIFF_BASE_SHA" ]; then
        set -- --from-ref "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
      else
        set -- --all-files
      fi
    - npx --no -- prek run "$@" --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --timeout 900 --show-diff-on-failure --report junit=prek.xml
  artifacts:
    when: always
    reports:
      junit: prek.xml
