#!/bin/sh
# Stands in for systemd, which cannot run in the tests. It starts what the units say, without their sandbox.
# `boot` starts the enabled units.
UNITS=/etc/systemd/system
ENABLED=/etc/enabled-units
value() { sed -n "s/^$1=//p" "$UNITS/$2"; }

start() {
  [ ! -f /etc/default/glacis-agent ] || . /etc/default/glacis-agent
  command=$(value ExecStart "$1")
  if [ "$(value Type "$1")" = oneshot ]; then eval "$command"; return; fi
  eval "exec setsid $command" </dev/null >>"/var/log/$1" 2>&1 &
  echo $! >"/run/$1.pid"
}

enable() {
  [ -f "$UNITS/$1" ] || { echo "Unit file $1 does not exist." >&2; exit 1; }
  for also in $(value Also "$1"); do enable "$also"; done
  grep -qsx "$1" $ENABLED || echo "$1" >>$ENABLED
}

case ${0##*/} in
boot)
  rm -f /run/*.pid
  for unit in $(cat $ENABLED); do start "$unit" >/dev/null || exit; done
  ;;
systemd-run)
  while [ "${1#--}" != "$1" ]; do shift; done
  setsid "$@" </dev/null >/dev/null 2>&1 &
  ;;
systemctl)
  verb=$1
  shift
  for unit; do
    case $unit in --*) continue ;; *.service) ;; *) unit=$unit.service ;; esac
    case $verb in
    enable) enable "$unit" ;;
    disable) sed -i "/^$unit\$/d" $ENABLED ;;
    is-enabled) grep -qsx "$unit" $ENABLED || exit 1 ;;
    restart)
      if pid=$(cat "/run/$unit.pid" 2>/dev/null) && kill "$pid"; then
        while grep -qs glacis "/proc/$pid/cmdline"; do sleep 0.1; done
      fi
      start "$unit"
      ;;
    *) echo "Unknown command verb $verb." >&2 && exit 1 ;;
    esac
  done
  ;;
esac
