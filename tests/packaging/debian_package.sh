#!/usr/bin/env bash
# The .deb holds a working command, and depends on the package of each library that it loads.
# shellcheck source=tests/packaging/common.sh
source "$(dirname "$0")/common.sh"

command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is not installed"
cpack --config "$build_dir/CPackConfig.cmake" -B "$work"
dpkg-deb --extract imi_*.deb root
expect_pl0_from root/usr/bin/imi run

depends=$(dpkg-deb --field imi_*.deb Depends)
for library in $(objdump -p root/usr/bin/imi | sed -n 's/^ *NEEDED *//p') libz3.so.4 libedit.so.2; do
  owners=$(dpkg-query --search "*/$library" | cut -d: -f1)
  if ! grep -qwF "$owners" <<<"$depends"; then
    echo "$library is in none of: $depends"
    exit 1
  fi
done
