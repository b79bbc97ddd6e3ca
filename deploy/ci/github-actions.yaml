# For the repository that holds your policy. Copy it to .github/workflows/firewalls.yaml, and set:
#   GLACIS_PACKAGE  variable  where npm gets Glacis: the URL of a tarball, or git+https://...#TAG
#   GLACIS_URL      variable  such as https://controller.example.com:7480
#   GLACIS_CA_PEM   variable  the content of the controller's ca.pem
#   GLACIS_TOKEN    secret of the environment "firewalls": glacis token create ci --role operator
name: Firewalls

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  POLICY: policy.yaml
  GLACIS_PACKAGE: ${{ vars.GLACIS_PACKAGE }}

jobs:
  # It has no token, so a pull request cannot change a firewall.
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 2 }
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - name: Install
        run: |
          npm install --prefix "$RUNNER_TEMP/glacis" "$GLACIS_PACKAGE"
          echo "$RUNNER_TEMP/glacis/node_modules/.bin" >>"$GITHUB_PATH"
      - name: Check
        run: glacis check "$POLICY"
      - name: Show the traffic that changes
        run: |
          # HEAD is the merge, so its first parent is the branch as it is now. A whole tree has the included files too.
          git worktree add --quiet --detach "$RUNNER_TEMP/base" HEAD^1
          [ -e "$RUNNER_TEMP/base/$POLICY" ] || exit 0
          status=0
          glacis diff "$RUNNER_TEMP/base/$POLICY" "$POLICY" >"$RUNNER_TEMP/diff" || status=$?
          sed 's/^/    /' "$RUNNER_TEMP/diff" | tee -a "$GITHUB_STEP_SUMMARY"
          # 1 only says that there are changes.
          [ "$status" -le 1 ]

  roll-out:
    if: github.event_name == 'push'
    # It must be able to reach the controller.
    runs-on: ubuntu-latest
    environment: firewalls
    concurrency: { group: firewalls, cancel-in-progress: false }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - name: Install
        run: |
          npm install --prefix "$RUNNER_TEMP/glacis" "$GLACIS_PACKAGE"
          echo "$RUNNER_TEMP/glacis/node_modules/.bin" >>"$GITHUB_PATH"
      - name: Roll out
        env:
          GLACIS_URL: ${{ vars.GLACIS_URL }}
          GLACIS_CA_PEM: ${{ vars.GLACIS_CA_PEM }}
          GLACIS_TOKEN: ${{ secrets.GLACIS_TOKEN }}
        run: |
          printenv GLACIS_CA_PEM >"$RUNNER_TEMP/ca.pem"
          glacis push "$POLICY" --ca "$RUNNER_TEMP/ca.pem" --yes --message "$(git log -1 --format='%h %<(200,trunc)%s' | sed 's/ *$//')"
