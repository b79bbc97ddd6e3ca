#!/bin/sh
# install|remove: makes the host load its confirmed rules when it starts.
set -e
umask 022
RUN='/bin/sh /etc/glacis-push/run'
UNITS=/etc/systemd/system

# Writes a file if it differs.
put() {
  text=$(cat)
  [ "$text" = "$(cat "$1" 2>/dev/null)" ] || { printf '%s\n' "$text" >"$1.new" && mv "$1.new" "$1"; }
}

for_systemd() {
  put $UNITS/glacis-push.service <<END
[Unit]
Description=Glacis firewall rules, as last pushed over SSH
DefaultDependencies=no
After=local-fs.target systemd-sysctl.service nftables.service netfilter-persistent.service
Wants=network-pre.target
Before=network-pre.target shutdown.target
Conflicts=shutdown.target

[Service]
Type=oneshot
RemainAfterExit=yes
ExecStart=$RUN boot

[Install]
WantedBy=sysinit.target
END
  put $UNITS/glacis-push-network.service <<END
[Unit]
Description=Glacis routes and addresses, as last pushed over SSH
Wants=network-online.target
After=glacis-push.service network-online.target

[Service]
Type=oneshot
RemainAfterExit=yes
ExecStart=$RUN network

[Install]
WantedBy=multi-user.target
END
  for unit in glacis-push.service glacis-push-network.service; do
    systemctl is-enabled --quiet $unit || systemctl enable --quiet $unit
  done
}

# NAME AFTER BEFORE VERB
for_rc() {
  put "/etc/rc.d/$1" <<END
#!/bin/sh
# PROVIDE: $1
# REQUIRE: $2
# BEFORE: $3
case \$1 in *start) $RUN $4 ;; esac
END
  chmod 755 "/etc/rc.d/$1"
}

if [ "$1" = remove ]; then
  if [ -f $UNITS/glacis-push.service ]; then
    systemctl disable --quiet glacis-push.service glacis-push-network.service || true
  fi
  rm -f $UNITS/glacis-push.service $UNITS/glacis-push-network.service /etc/rc.d/glacis_push /etc/rc.d/glacis_push_rules
  if grep -qsxF "$RUN boot" /etc/rc.local; then rest=$(grep -vxF "$RUN boot" /etc/rc.local || true) && printf '%s\n' "$rest" >/etc/rc.local; fi
  exit
fi

case $(uname -s) in
# The rules come before the network, and again after whatever the host's own start-up loads.
FreeBSD | DragonFly)
  for_rc glacis_push_rules 'FILESYSTEMS ipfilter ipnat' netif rules
  for_rc glacis_push 'routing pf ipfw' NETWORKING boot
  ;;
NetBSD)
  for_rc glacis_push_rules 'mountcritlocal ipfilter ipnat' network rules
  for_rc glacis_push network NETWORKING boot
  ;;
OpenBSD) grep -qsxF "$RUN boot" /etc/rc.local || printf '\n%s\n' "$RUN boot" >>/etc/rc.local ;;
*)
  if [ -d /run/systemd/system ]; then
    for_systemd
  elif ! grep -rqs 'glacis-push/run' /etc/rc.local /etc/rc.d /etc/init.d /etc/local.d /etc/network /etc/crontab; then
    echo "a reboot would lose them: add \`$RUN boot\` to this host's start-up, such as /etc/rc.local"
    exit 1
  fi
  ;;
esac
