#!/usr/bin/env bash
# Runs `npm test` and then the other Jest projects, one stack at a time, and stops after the first round that fails.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# `npm test` must pass on a machine that lacks these, so here they fail.
for tool in openssl certtool curl gcc nginx chromium-headless-shell pdftotext softhsm2-util pkcs11-tool promtool kubectl; do
  printf '#!/bin/sh\necho "npm test must not need %s." >&2\nexit 127\n' "$tool" >"$scratch/$tool"
  chmod +x "$scratch/$tool"
done
PATH="$scratch:$PATH" npm test

# The stack tests spend much of their time waiting for servers, so what needs no stack takes what is left.
nice bash -ec '
  bash tools/install-deploy-checkers.sh
  npm run --silent jest -- --selectProjects outside-tools components
  node tools/install-releases.mjs
' >"$scratch/report" 2>&1 &
beside=$!

failed=0
npm run --silent jest -- --selectProjects stack || failed=1
wait "$beside" || failed=1
cat "$scratch/report"
[ "$failed" = 0 ]

npm run --silent jest -- --selectProjects desk
npm run --silent jest -- --selectProjects faults
npm run --silent jest -- --selectProjects upgrade
npm run --silent jest -- --selectProjects browser end-to-end --maxWorkers 4
