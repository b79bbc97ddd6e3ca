# The steps for nftables. Only `table inet glacis` is touched.
check() { nft -c -f glacis.nft; }
load() { nft -f glacis.nft; }
fill() { nft -f sets.nft; }

# What the rules themselves put in a set is no change to them.
list() {
  nft -s list table inet glacis | awk '/^\t\tflags .*dynamic/ { skips = 1 } /^\t}/ { skips = 0 } !skips'
}

capture() {
  printf 'table inet glacis\ndelete table inet glacis\n' >"$BEFORE"
  nft list table inet glacis >>"$BEFORE" 2>/dev/null || true
}
unload() { [ ! -f "$BEFORE" ] || nft -f "$BEFORE"; }
