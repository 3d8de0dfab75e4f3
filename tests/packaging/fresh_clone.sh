#!/usr/bin/env bash
# A client takes imi by FetchContent from a local git URL. The clone that this makes must build, and
# its command must run a program. One build serves both, since it takes minutes.
# shellcheck source=tests/packaging/common.sh
source "$(dirname "$0")/common.sh"

[[ ${IMI_SLOW_TESTS:-} ]] || skip "it builds everything again; set IMI_SLOW_TESTS=1"
[[ -e $source_dir/.git ]] || skip "the source is not a git repository"
cmake -S "$source_dir/examples/client" -B client -DIMI_REPOSITORY="file://$source_dir" \
  -DIMI_BUILD_COMMAND=ON -DIMI_UNITY_BUILD=ON
cmake --build client --parallel "$(nproc)"
expect_client client
expect_pl0_from client/_deps/imi-build/imi run
