#!/bin/sh
# Splits a growing test suite between a runner with Docker and a plain one, so that old tests mostly stay put.
#
#   sh examples/split-tests.sh DURATIONS.csv FOLDER
#
# DURATIONS.csv has a header and a "test,seconds" row for each test file. FOLDER keeps the schedule between
# runs, and gets docker.txt and plain.txt. Tests with "integration" in their path need Docker.
set -eu
durations=$1
folder=$2
mkdir -p "$folder"
touch "$folder/placement.csv"

# A test's time changes from run to run, but a job's size may not. So give tierfit only the tests that are new.
awk -F, 'FILENAME == ARGV[1] { placed[$1]; next } FNR == 1 || !($1 in placed)' \
  "$folder/placement.csv" "$durations" >"$folder/new.csv"

tierfit plan "$folder/new.csv" --id test --size seconds --restrict 'test~integration' \
  --state "$folder/schedule.jsonl" --migration 1/2 --format csv >"$folder/next.csv"
mv "$folder/next.csv" "$folder/placement.csv"

# Jobs never leave a schedule, so list only the tests that still exist.
list() {
  awk -F, -v machine="$1" 'FILENAME == ARGV[1] { exists[$1]; next } $4 == machine && $1 in exists { print $1 }' \
    "$durations" "$folder/placement.csv"
}
list 1 >"$folder/docker.txt"
list 2 >"$folder/plain.txt"
