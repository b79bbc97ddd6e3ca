# What a policy sets on the host beside its rules. `run` reads this in a release's folder, and then the platform's steps.
# Each change is written down before it is made, so that it can always be undone.

SCRIPT_SECONDS=120

# What the platform's rules replaced.
BEFORE=$ROOT/before-$(cut -d' ' -f1 about)

# The steps that a platform may leave out: at boot, once a release is confirmed, and when it is removed.
prepare() { :; }
keep() { :; }
tidy() { :; }
unkeep() { :; }

# PART KIND SUBJECT DETAIL
complain() { echo "$2|$3|$(echo "$4" | tr '\n' ' ')" >>"problems.$1" || true; }

script() {
  rm -f "problems.$1"
  [ -f "script.$1" ] || return 0
  # One that hangs must not keep the rules from being loaded at boot.
  limit=
  ! timeout 9 true 2>/dev/null || limit="timeout $SCRIPT_SECONDS"
  $limit sh "./script.$1" >script.log 2>&1 && return
  echo "it ended with status $?" | sed 's/.* 124$/it took too long/' >>script.log
  complain "$1" script-failed "script $1 the rules" "$(tail -n 5 script.log)"
  [ -z "$STRICT" ] || [ "$1" = after ] || { echo "the policy's first script failed: $(tail -n 5 script.log)"; return 1; }
}
script_before() { script before; }
script_after() { script after; }

# PROBE TEXT,TEXT...
is_shown() {
  words=" $($1 2>/dev/null | tr -s ' \t\n/%' '     ') "
  rest=$2,
  while [ -n "$rest" ]; do
    case $words in *" ${rest%%,*} "*) rest=${rest#*,} ;; *) return 1 ;; esac
  done
}

# The journal has a command that undoes each change. What someone else made is not in it, and stays.
converge_network() {
  journal=$ROOT/network
  rm -f problems.network
  touch "$journal"
  wanted=$(cut -d'|' -f6 "$1")
  stale=$(echo "$wanted" | awk 'NR == FNR { is_wanted[$0]; next } !($0 in is_wanted)' - "$journal")
  if [ -n "$stale" ]; then
    echo "$stale" | while read -r drop; do $drop >/dev/null 2>&1 || true; done
    echo "$wanted" | awk 'NR == FNR { is_wanted[$0]; next } $0 in is_wanted' - "$journal" >"$journal.new"
    mv "$journal.new" "$journal"
  fi
  while IFS='|' read -r need subject probe shows add drop; do
    is_shown "$probe" "$shows" && continue
    grep -qxF -e "$drop" "$journal" || echo "$drop" >>"$journal"
    said=$($add 2>&1) && continue
    # What stood in its way is someone else's.
    { grep -vxF -e "$drop" "$journal" || true; } >"$journal.new" && mv "$journal.new" "$journal"
    [ -z "$STRICT" ] || [ "$need" = optional ] || { echo "cannot add the $subject: $said"; return 1; }
    complain network host-setting-failed "$subject" "$said"
  done <"$1"
}

# A name is a file under /proc/sys, or else a sysctl.
setting() { case $1 in /*) tr '\t' ' ' <"$1" ;; *) sysctl -n "$1" ;; esac; }
set_setting() {
  [ "$(setting "$1")" != "$2" ] || return 0
  case $1 in /*) echo "$2" >"$1" ;; *) sysctl -w "$1=$2" >/dev/null ;; esac
}

converge_kernel() {
  originals=$ROOT/kernel
  rm -f problems.kernel
  touch "$originals"
  # One setting can change others, so all are read first.
  while read -r name value; do
    grep -qF -e "$name " "$originals" || { value=$(setting "$name" 2>/dev/null) && echo "$name $value" >>"$originals"; } || true
  done <"$1"
  kept=$(while read -r name value; do
    if grep -qF -e "$name " "$1"; then echo "$name $value"; else set_setting "$name" "$value" 2>/dev/null || true; fi
  done <"$originals")
  [ "$kept" = "$(cat "$originals")" ] || echo "$kept" | sed '/^$/d' >"$originals"
  while read -r name value; do
    said=$(set_setting "$name" "$value" 2>&1) || complain kernel host-setting-failed "kernel setting $name" "$said"
  done <"$1"
}

network() { converge_network network.list; }
kernel() { converge_kernel kernel.list; }
undo_host() {
  converge_kernel /dev/null
  converge_network /dev/null
}
