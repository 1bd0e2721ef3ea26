# Gates each change against its base, and keeps a history of main in a branch of its own.
# To use this in another project, copy the file and set the variables under `env`.
name: Benchmarks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
    inputs:
      range:
        description: The commits to add to the history, such as HEAD~20..HEAD
        default: HEAD

permissions:
  contents: read

# A group keeps only one waiting run, so each run outside a pull request has a group of its own.
concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  FASTALIGN_REPOSITORY: ${{ github.repository }}
  FASTALIGN_REF: ${{ github.sha }}
  BUILD_COMMAND: make
  PROGRAM: build/bin/fastalign
  # These are the arguments that choose cases. If empty, the defaults of `gate` and `history run` apply.
  CASES: ""
  ACCEPTED: ci/accepted-changes.txt
  HISTORY_BRANCH: benchmark-history
  FASTALIGN_CACHE: /var/cache/fastalign
  CCACHE_DIR: /var/cache/fastalign/ccache
  CCACHE_MAXSIZE: 1G

jobs:
  gate:
    if: github.event_name != 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make zstd
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/checkout@v7
        with:
          repository: ${{ env.FASTALIGN_REPOSITORY }}
          ref: ${{ env.FASTALIGN_REF }}
          path: .fastalign
          persist-credentials: false
      - uses: actions/cache@v6
        with:
          path: /var/cache/fastalign
          key: gate-${{ github.sha }}
          restore-keys: gate-
      - name: Build fastalign
        run: |
          git config --global --add safe.directory '*'
          make -C .fastalign
          echo "$PWD/.fastalign/build/bin" >>"$GITHUB_PATH"
      - name: Run the gate
        env:
          BEFORE: ${{ github.event.before }}
        run: |
          # A pull request is checked out as a merge, whose first parent is the target branch.
          base=HEAD^
          if [ "$GITHUB_EVENT_NAME" = push ] && git cat-file -e "$BEFORE^{commit}" 2>/dev/null; then
            base=$BEFORE
          fi
          git worktree add --detach "$RUNNER_TEMP/old" "$base"
          git worktree add --detach "$RUNNER_TEMP/new" HEAD
          (cd "$RUNNER_TEMP/old" && sh -c "$BUILD_COMMAND")
          (cd "$RUNNER_TEMP/new" && sh -c "$BUILD_COMMAND")
          fastalign gate "$RUNNER_TEMP/old/$PROGRAM" "$RUNNER_TEMP/new/$PROGRAM" ${CASES:+"--cases=$CASES"} \
            ${ACCEPTED:+"--accept=$ACCEPTED"} --out results/gate \
            --markdown results/gate/table.md --json results/gate/verdicts.json
      - name: Show the table
        if: ${{ !cancelled() }}
        run: |
          mkdir -p results/gate
          [ -s results/gate/table.md ] || echo "### The gate did not finish: see its log" >results/gate/table.md
          cat results/gate/table.md >>"$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: gate
          path: results/gate
          overwrite: true

  # This is a job of its own, so that the token that can write never meets the pull request's code.
  # A fork's pull request gets no such token; its table is in the run's summary.
  comment:
    needs: gate
    if: ${{ !cancelled() && github.event.pull_request.head.repo.full_name == github.repository }}
    runs-on: ubuntu-latest
    permissions:
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: gate
      - name: Post the table
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --body-file table.md --edit-last --create-if-none

  # The gate misses many small losses that add up, which the history shows.
  history:
    if: github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 360
    permissions:
      contents: write
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make zstd
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/checkout@v7
        with:
          repository: ${{ env.FASTALIGN_REPOSITORY }}
          ref: ${{ env.FASTALIGN_REF }}
          path: .fastalign
          persist-credentials: false
      - uses: actions/cache/restore@v6
        with:
          path: /var/cache/fastalign
          key: gate-${{ github.sha }}
          restore-keys: gate-
      - name: Build fastalign
        run: |
          git config --global --add safe.directory '*'
          make -C .fastalign
          echo "$PWD/.fastalign/build/bin" >>"$GITHUB_PATH"
      - name: Measure the commits
        env:
          RANGE: ${{ inputs.range || 'HEAD' }}
        run: |
          fastalign history run --store "$RUNNER_TEMP/new.json" --build "$BUILD_COMMAND" \
            --program "$PROGRAM" ${CASES:+"--cases=$CASES"} -- "$RANGE"
      - name: Add them to the history
        if: ${{ !cancelled() }}
        run: |
          # Runs do not wait for one another. One whose push loses a race adds its results again.
          store=$RUNNER_TEMP/history.json
          export GIT_{AUTHOR,COMMITTER}_NAME='github-actions[bot]'
          export GIT_{AUTHOR,COMMITTER}_EMAIL='github-actions[bot]@users.noreply.github.com'
          for attempt in 1 2 3 4 5 6 7 8; do
            rm -f "$store"
            parent=()
            if git fetch --quiet origin "refs/heads/$HISTORY_BRANCH"; then
              parent=(-p "$(git rev-parse FETCH_HEAD)")
              git show FETCH_HEAD:history.json >"$store"
            fi
            fastalign history add "$RUNNER_TEMP/new.json" --store "$store"
            tree=$(printf '100644 blob %s\thistory.json\n' "$(git hash-object -w "$store")" | git mktree)
            commit=$(git commit-tree "$tree" "${parent[@]}" -m "Add the results of run $GITHUB_RUN_ID")
            git push --quiet origin "$commit:refs/heads/$HISTORY_BRANCH" && exit 0
            sleep "$attempt"
          done
          exit 1
      - name: Check the newest commit
        env:
          RANGE: ${{ inputs.range || 'HEAD' }}
        run: |
          newest=$(git rev-list --max-count=1 --end-of-options "$RANGE" --)
          status=0
          fastalign history check --store "$RUNNER_TEMP/history.json" --commit "$newest" --threshold 10 \
            ${ACCEPTED:+"--accept=$ACCEPTED"} --markdown "$RUNNER_TEMP/check.md" || status=$?
          cat "$RUNNER_TEMP/check.md" >>"$GITHUB_STEP_SUMMARY"
          # The first commit that a kind of runner measures has nothing to be compared with.
          grep -q '^### NO VERDICT' "$RUNNER_TEMP/check.md" || exit "$status"
