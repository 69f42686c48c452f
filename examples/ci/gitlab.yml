# Save as .gitlab-ci.yml. It takes prek-ts from the devDependencies of package.json,
# which must give its tarball or git address: this project has published no package.
#
# The shared cache is off until the CI/CD variable PREK_REMOTE_CACHE is set. It also needs PREK_REMOTE_TEAM, and the
# masked variables PREK_REMOTE_KEY and PREK_REMOTE_TOKEN, a token that can only read. Put a token that can write into
# the masked and protected variable CACHE_WRITE_TOKEN.
workflow:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

default:
  image: node:24

hooks:
  parallel: 3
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
    - if [ -n "$CACHE_WRITE_TOKEN" ]; then export PREK_REMOTE_TOKEN="$CACHE_WRITE_TOKEN" PREK_REMOTE_WRITE=1; fi
    # prek hides only its own variables from the hooks.
    - unset CACHE_WRITE_TOKEN
    - >-
      npx --no -- prek run --changed --split file --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --timeout 900
      --show-diff-on-failure --report "json=prek-reports/$CI_NODE_INDEX.json"
  artifacts:
    when: always
    paths: [prek-reports]

verdict:
  needs: [hooks]
  when: always
  script:
    - npm ci
    - npx --no -- prek util merge-reports prek-reports/*.json --report junit=prek.xml
  artifacts:
    when: always
    reports:
      junit: prek.xml
