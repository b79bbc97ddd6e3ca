#!/bin/sh
# Glacis keeps this on a firewall that it manages over SSH. It needs only a POSIX shell.
#
#   sh /etc/glacis-push/run boot      load the confirmed rules, as at boot
#   sh /etc/glacis-push/run remove    take the rules away, and everything else of ours
#
# Each release is a folder with its rules and the steps that load them. The file `current` names the confirmed one, and
# `trial` one that is being tried. One detached process both loads a trial and undoes it, so no rules are ever loaded
# without a timer. Confirming and undoing each begin by renaming the release's file `loaded`, so exactly one happens.
FORMAT=1
LOAD_SECONDS=300
CUT_SHORT='the host restarted, or the timer was ended, before the rules were confirmed'

ROOT=/etc/glacis-push
VISITS=/var/run/glacis-push-visit
PATH=$PATH:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
TZ=UTC LC_ALL=C
export ROOT PATH TZ LC_ALL
umask 077
cd "$ROOT" || exit 1

named() { cat "$1" 2>/dev/null; }
target_of() { [ -z "$1" ] || cut -d' ' -f1 "$1/about"; }
same_target() { [ "$(target_of "$1")" = "$(target_of "$2")" ]; }
nap() { sleep 0.1 2>/dev/null || sleep 1; }

# RELEASE STEP...: in a shell of their own, which stops at the first failure.
steps() {
  (cd "$1" && shift && exec sh -ec '. ./host.sh; . ./steps.sh; for step do $step; done' sh "$@") </dev/null
}

print_of() { steps "$1" list | cksum; }
seal() { print_of "$1" >"$1/print" && ! grep -q ' 0$' "$1/print"; }

# Where `sync` takes files, it does not wait for the rest of a busy disk.
flush() { sync "$@" 2>/dev/null || sync; }

# Only the rules must succeed.
enforce() {
  steps "$1" network
  steps "$1" load || return
  steps "$1" kernel || true
}

restore() {
  steps "$1" script_before
  enforce "$1" || return
  steps "$1" script_after
  seal "$1" || true
}

# RELEASE REASON DETAIL
forget() {
  echo "$1 $(cat "$1/about") $2 $3" >refused
  rm -rf trial "$1"
}

# The earlier rules are back before any of their scripts runs, since the trial's rules may make one hang.
undo() {
  current=$(named current)
  [ -z "$current" ] || enforce "$current" || { sleep 1 && enforce "$current"; }
  same_target "$current" "$1" || steps "$1" unload
  if [ -z "$current" ]; then
    steps "$1" undo_host
  elif [ -f "$current/script.before" ] || [ -f "$current/script.after" ]; then
    restore "$current"
  fi
  forget "$@"
}

keep_for_boot() { { steps "$1" keep && sh "$1/boot.sh" install; } >"$1/unkept" 2>&1 && rm "$1/unkept"; }

finish() {
  flush current .
  keep_for_boot "$1"
  steps "$1" tidy >/dev/null 2>&1
  for old in r-*; do
    [ "$old" != "$1" ] || continue
    # Or the host's start-up would still load the rules of the earlier target.
    { same_target "$old" "$1" || steps "$old" unkeep; } >/dev/null 2>&1
    rm -rf "$old"
  done
  rm -f refused trial
  flush .
}

# Ends a trial whose process is gone, or with `boot` any trial.
recover() {
  id=$(named trial) || return 0
  if [ -z "$id" ] || [ ! -d "$id" ]; then rm -f trial; return; fi
  if [ "$(named current)" = "$id" ]; then finish "$id"; return; fi
  read -r pid limit <"$id/timer"
  [ "$1" != boot ] && kill -0 "$pid" 2>/dev/null && [ "$(date +%s)" -lt "${limit:-0}" ] && return
  [ "$(named trial)" = "$id" ] || return 0
  undo "$id" rolled-back "$CUT_SHORT"
}

check() {
  # Uploads that were cut off.
  for old in $(find r-* -prune -mmin +30); do
    case " $(named current) $(named trial) $1 " in *" $old "*) ;; *) rm -rf "$old" ;; esac
  done
  steps "$1" check && flush run "$1" "$1"/* || { rm -rf "$1"; return 1; }
}

activate() {
  # A visit that began before the trial would take the new rules for drift, and put the old ones back.
  for mark in "$VISITS".*; do
    while [ -f "$mark" ] && kill -0 "${mark##*.}" 2>/dev/null; do nap; done
  done
  if [ "$2" = fill ]; then steps "$1" fill; return; fi
  current=$(named current)
  same_target "$current" "$1" || is_new_target=yes
  (export STRICT=yes && steps "$1" ${is_new_target:+capture} script_before network load kernel) || return
  [ -z "$is_new_target" ] || [ -z "$current" ] || steps "$current" unload || return
  steps "$1" script_after
}

# RELEASE SECONDS load|fill EXPECTED-CURRENT
trial() {
  trap '' HUP PIPE
  # To end this process is to bring its timer forward.
  ended=
  trap 'ended=yes' TERM
  echo "$$ $(($(date +%s) + 2 * LOAD_SECONDS + $2))" >"$1/timer" || exit 1
  (set -C && echo "$1" >trial) || { rm -rf "$1"; exit 1; }
  [ "$(named current || echo none)" = "$4" ] || { rm -rf trial "$1"; exit 1; }
  flush trial .
  # All that could hang under the new rules is in here, where the guard can end it.
  { activate "$1" "$3" && seal "$1" && echo "$1" >"$1/loading" && flush "$1/loading"; } >"$1/log" 2>&1 &
  loader=$!
  (
    left=$LOAD_SECONDS
    while [ "$left" -gt 0 ]; do sleep 1; kill -0 $$ || exit; left=$((left - 1)); done
    kill $$
  ) &
  guard=$!
  [ -n "$ended" ] || wait "$loader"
  status=$?
  kill "$guard"
  if [ -n "$ended" ]; then
    # The whole process group, or a step that hangs could load the rules after they have been undone.
    kill 0
    wait
    echo 'loading took too long, or was ended' >>"$1/log"
    status=1
  fi
  if [ "$status" -ne 0 ] || ! mv "$1/loading" "$1/loaded"; then
    undo "$1" apply-failed "$(tail -n 20 "$1/log" | tr '\n' ' ')"
    exit 1
  fi
  left=$2
  while [ "$left" -gt 0 ] && [ -z "$ended" ] && [ -f "$1/loaded" ]; do sleep 1; left=$((left - 1)); done
  why="the controller could not log in anew within $2 s"
  [ -z "$ended" ] || why=$CUT_SHORT
  rm "$1/loaded" && undo "$1" rolled-back "$why"
}

# As `trial`, but detached from the login, which the rules may cut. Says so if they are loaded within a moment.
start() {
  set -- "$1" sh "$ROOT/run" trial "$@"
  id=$1 && shift
  # logind may be set to end all that a session has started.
  if [ -d /run/systemd/system ] && systemd-run --quiet --collect --property=KillMode=process "$@" >/dev/null 2>&1; then
    :
  elif command -v setsid >/dev/null 2>&1; then
    setsid "$@" </dev/null >/dev/null 2>&1 &
  else
    nohup "$@" </dev/null >/dev/null 2>&1 &
  fi
  limit=$(($(date +%s) + 2))
  while [ -d "$id" ] && [ ! -f "$id/loaded" ] && [ "$(date +%s)" -lt "$limit" ]; do nap; done
  [ ! -f "$id/loaded" ] || echo loaded
}

# Also puts back whatever has been changed.
status() {
  trap 'rm -f "$VISITS.$$"' EXIT
  trap 'exit 1' HUP PIPE TERM
  touch "$VISITS.$$" 2>/dev/null
  echo "format $FORMAT"
  recover >/dev/null 2>&1
  id=$(named trial)
  current=$(named current)
  if [ -n "$id" ]; then
    echo "trial $id $(cat "$id/about") $([ ! -f "$id/loaded" ] || echo loaded)"
  elif [ -n "$current" ]; then
    if [ "$(print_of "$current" 2>/dev/null)" = "$(named "$current/print")" ]; then
      steps "$current" network kernel >/dev/null 2>&1
    elif said=$(restore "$current" 2>&1); then
      echo repaired
    else
      echo "problem enforce-failed|rules|$(echo "$said" | tr '\n' ' ')"
    fi
    [ ! -f "$current/unkept" ] || keep_for_boot "$current"
    [ ! -f "$current/unkept" ] || echo "problem not-kept-for-boot|rules|$(tr '\n' ' ' <"$current/unkept")"
    cat "$current"/problems.* 2>/dev/null | sed 's/^/problem /'
  fi
  [ -z "$current" ] || echo "running $current $(cat "$current/about")"
  [ ! -f refused ] || echo "refused $(cat refused)"
}

# Leaves the confirmed rules in the kernel, for an agent that takes over.
retire() {
  for release in r-*; do [ ! -f "$release/boot.sh" ] || sh "$release/boot.sh" remove; done
  cd / && rm -rf "$ROOT"
}

verb=$1
[ $# -eq 0 ] || shift
case $verb in
check | start | trial | status) "$verb" "$@" ;;
confirm) mv "$1/loaded" current && finish "$1" ;;
boot)
  current=$(named current)
  [ -z "$current" ] || steps "$current" prepare
  recover boot
  [ -z "$current" ] || restore "$current"
  ;;
rules) current=$(named current) && steps "$current" prepare load ;;
network) current=$(named current) && steps "$current" network kernel ;;
retire)
  recover boot
  retire
  ;;
remove)
  recover boot
  current=$(named current)
  [ -z "$current" ] || steps "$current" unkeep unload undo_host || exit
  retire
  ;;
*)
  echo "usage: sh $ROOT/run boot|remove" >&2
  exit 2
  ;;
esac
