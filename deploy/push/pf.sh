# The steps for pf. The rules are the main ruleset, with their tables' addresses in them, and become /etc/pf.conf.
is_enabled() { pfctl -s info | grep -q '^Status: Enabled'; }

prepare() { [ -e /dev/pf ] || kldload pf; }

check() {
  pfctl -s info >/dev/null
  pfctl -n -f pf.conf
}

load() {
  pfctl -f pf.conf
  is_enabled || pfctl -e
}

fill() {
  for file in table.*; do
    [ ! -f "$file" ] || pfctl -t "${file#table.}" -T replace -f "$file"
  done
}

list() {
  is_enabled || echo disabled
  # Other programs, such as ftp-proxy, keep rules of their own in anchors that the policy calls.
  pfctl -a '*' -s rules | awk '
    !foreign
    /[{]$/ && (foreign || $2 !~ /^"g[46]_/) { foreign++ }
    $1 == "}" && foreign { foreign-- }'
  pfctl -s nat 2>/dev/null || true
  for file in table.*; do
    [ ! -f "$file" ] || pfctl -t "${file#table.}" -T show
  done
}

# pf cannot print its state in a form that it can load, so what came before is taken to be the host's own file.
capture() {
  rm -f "$BEFORE.off"
  is_enabled || touch "$BEFORE.off"
  cat /etc/pf.conf >"$BEFORE.conf" 2>/dev/null || true
}

unload() {
  if [ -f "$BEFORE.off" ]; then
    ! is_enabled || pfctl -d
    pfctl -f /dev/null
  elif [ -f "$BEFORE.conf" ]; then
    pfctl -f "$BEFORE.conf" || pfctl -f /dev/null
  fi
}

keep() {
  [ -f /etc/pf.conf.before-glacis ] || cp "$BEFORE.conf" /etc/pf.conf.before-glacis
  cp pf.conf /etc/pf.conf.new
  mv /etc/pf.conf.new /etc/pf.conf
}
unkeep() { [ ! -f /etc/pf.conf.before-glacis ] || mv /etc/pf.conf.before-glacis /etc/pf.conf; }

tidy() {
  for table in $(pfctl -s Tables | grep '^glacis_'); do
    grep -qF "<$table>" pf.conf || pfctl -t "$table" -T kill
  done
}
