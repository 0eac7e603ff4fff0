#!/usr/bin/env bash
# Runs the Jest projects, one stack at a time, and stops after the first round that fails.
set -euo pipefail
cd "$(dirname "$0")/.."

projects() { npm run --silent jest -- --selectProjects "$@"; }

# The stack tests spend much of their time waiting for servers, so the tests that need no stack take what is left.
report=$(mktemp)
trap 'rm "$report"' EXIT
nice sh -c 'bash tools/install-deploy-checkers.sh && npm run --silent jest -- --selectProjects unit components' >"$report" 2>&1 &
beside=$!

failed=0
projects stack || failed=1
wait "$beside" || failed=1
cat "$report"
[ "$failed" = 0 ]

projects faults
projects browser end-to-end --maxWorkers 4
