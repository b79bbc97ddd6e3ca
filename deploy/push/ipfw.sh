# The steps for ipfw. The compiled file builds its rules in a disabled set, and swaps that in.
SWITCHES='net.inet.ip.fw.enable net.inet6.ip6.fw.enable'

# The module drops everything until it has rules, so it is loaded only at boot, where they follow at once.
prepare() { kldload -n ipfw; }

check() {
  sysctl -n net.inet.ip.fw.enable >/dev/null || { echo 'the ipfw module is not loaded' >&2; return 1; }
  ! grep -q '^nat ' ipfw.rules || kldload -n ipfw_nat
  ipfw -n "$PWD/ipfw.rules" >/dev/null
}

fill() {
  [ -s sets.rules ] || return 0
  ipfw -q "$PWD/sets.rules"
}

load() {
  ! grep -q '^nat ' ipfw.rules || kldload -n ipfw_nat
  # Or a connection would lose its state along with the rule that made it.
  set_setting net.inet.ip.fw.dyn_keep_states 1
  fill
  ipfw -q "$PWD/ipfw.rules"
  set_setting net.inet.ip.fw.enable 1
  set_setting net.inet6.ip6.fw.enable 1 2>/dev/null || true
}

list() {
  for switch in $SWITCHES; do setting "$switch" || true; done
  ipfw list
  for table in $(awk '$1 == "table" && $3 == "create" { print $2 }' ipfw.rules); do ipfw table "$table" list; done
}

tidy() {
  ipfw -q set 1 flush
  for table in $(ipfw table all info | sed -n 's/^--- table(\(glacis_[^)]*\)).*/\1/p'); do
    grep -q "^table $table " ipfw.rules || ipfw table "$table" destroy || true
  done
}

capture() {
  for switch in $SWITCHES; do echo "$switch $(setting "$switch" 2>/dev/null)"; done >"$BEFORE.switches"
  rules=$(ipfw set 0 list)
  echo "$rules" | awk '$1 ~ /^[0-9]+$/ && $1 != 65535 { $1 = "add " $1 " set 1"; print }' >"$BEFORE.rules"
}

unload() {
  [ -f "$BEFORE.rules" ] || return 0
  while read -r switch value; do [ -z "$value" ] || set_setting "$switch" "$value"; done <"$BEFORE.switches"
  ipfw set disable 1
  ipfw -q set 1 flush
  ipfw -q "$BEFORE.rules"
  ipfw set swap 0 1
}
