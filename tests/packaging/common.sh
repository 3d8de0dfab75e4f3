# shellcheck shell=bash disable=SC2034
# Each script here is given the source folder and the build folder, and works outside both.
set -euo pipefail
source_dir=$1
build_dir=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

skip() {
  echo "skipped: $1"
  exit 77
}

# expect TEXT COMMAND...: the command must succeed and print that text.
expect() {
  local wanted=$1 printed
  shift
  printed=$("$@")
  if [[ $printed != "$wanted" ]]; then
    printf '%s printed:\n%s\nin place of:\n%s\n' "$*" "$printed" "$wanted"
    exit 1
  fi
}

expect_pl0_from() {
  echo 'var x; x := 6 * 7.' >answer.pl0
  expect 'x = 42' "$@" answer.pl0
}

# expect_client FOLDER: the client that was built there runs.
expect_client() {
  expect "$(cat "$source_dir/examples/client/client.out")" "$1/client"
}
