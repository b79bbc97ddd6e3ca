# The steps for IPFilter. A pool's number follows from its content, so pools are never changed: the rules that name the
# new ones are swapped in. That keeps the states, and so it also serves for a change of run-time sets.
is_running() { ipf -V | grep -q '^Running: yes'; }

# These tools go on after a line that they cannot load, and a rule that is missing makes others skip too far.
strictly() {
  if said=$("$@" 2>&1 >/dev/null) && [ -z "$said" ]; then return; fi
  echo "$1: ${said:-it failed}" >&2
  return 1
}

prepare() { [ -e /dev/ipl ] || kldload ipl; }

check() {
  ipf -V >/dev/null
  strictly ippool -n -f ippool.conf
  strictly ipf -n -f ipf.conf
  strictly ipnat -n -f ipnat.conf
}

has_pool() { ippool -l -t tree -m "$2" 2>/dev/null | tr -d ' ' | grep -q "role=$1"; }

# FILTER-FILE NAT-FILE
swap_in() {
  ipf -I -Fa >/dev/null
  strictly ipf -I -f "$1"
  ipf -s >/dev/null
  ipf -I -Fa >/dev/null
  ipnat -C >/dev/null
  strictly ipnat -f "$2"
}

load() {
  is_running || ipf -E
  while read -r role number; do
    has_pool "$role" "$number" && continue
    echo "$role $number" >>"$ROOT/pools"
    strictly ippool -f "pool.$role.$number" || { ippool -R -o "$role" -m "$number" -t tree; return 1; }
  done <pools.list
  swap_in ipf.conf ipnat.conf
}
fill() { load; }

nat_rules() { ipnat -l | awk '/^List of active MAP/ { shows = 1; next } /^$|^List of/ { shows = 0 } shows'; }

list() {
  is_running || echo stopped
  ipfstat -io
  nat_rules
  while read -r role number; do ippool -l -t tree -m "$number"; done <pools.list
}

drop_pools() {
  [ -f "$ROOT/pools" ] || return 0
  sort -u "$ROOT/pools" | while read -r role number; do
    grep -qxF "$role $number" "$1" || ippool -R -o "$role" -m "$number" -t tree >/dev/null 2>&1 || true
  done
  cat "$1" >"$ROOT/pools"
}
tidy() { drop_pools pools.list; }

capture() {
  : >"$BEFORE.ipf"
  : >"$BEFORE.ipnat"
  is_running || return 0
  ipfstat -io >"$BEFORE.ipf" 2>/dev/null
  nat_rules >"$BEFORE.ipnat"
}

unload() {
  [ -f "$BEFORE.ipf" ] || return 0
  # If what was there cannot be loaded again, no rules are better than a lock-out.
  sh -ec '. ./host.sh; . ./steps.sh; swap_in "$BEFORE.ipf" "$BEFORE.ipnat"' || swap_in /dev/null /dev/null
  drop_pools /dev/null
}
