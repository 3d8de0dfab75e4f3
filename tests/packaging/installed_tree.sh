#!/usr/bin/env bash
# An installed tree can be moved. Its command, manual page and library work from the new place.
# shellcheck source=tests/packaging/common.sh
source "$(dirname "$0")/common.sh"

cmake --install "$build_dir" --prefix "$work/first" >/dev/null
moved="$work/moved 意味"
mv first "$moved"
ln -s "$moved/bin/imi" link
expect_pl0_from ./link run
./link trace answer.pl0 >steps
grep -qF "$moved/share/imi/languages/pl0/" steps
grep -q '^\.TH IMI 1' "$moved/share/man/man1/imi.1"
test -s "$moved/share/bash-completion/completions/imi"
test -s "$moved/share/zsh/vendor-completions/_imi"

cmake -S "$moved/share/imi/languages/examples/client" -B client -DCMAKE_PREFIX_PATH="$moved"
cmake --build client
expect_client client
