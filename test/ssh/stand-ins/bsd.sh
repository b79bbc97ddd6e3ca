#!/bin/sh
# STAND-INS for the tools of FreeBSD, which cannot run in the tests. They keep what they are given in /run/bsd, and
# filter nothing. A ruleset that holds the word in /run/bsd/refuses does not parse.
K=/run/bsd
mkdir -p $K/ipfw-tables $K/pools
cd $K || exit
touch routes aliases ipf.active ipf.spare ipnat ipfw.0 ipfw.1 refuses
fail() { echo "${0##*/}: $*" >&2; exit 1; }
at() { case $1 in /*) echo "$1" ;; *) echo "$OLDPWD/$1" ;; esac; }
rules() { grep -v -e '^#' -e '^$' "$(at "$1")"; true; }
is_refused() { [ -s refuses ] && grep -qFf refuses "$(at "$1")"; }
without() { grep -vxF -e "$2" "$1" >"$1.new"; mv "$1.new" "$1"; }

ipfw_line() {
  case "$*" in
  'table all info') for table in $(ls ipfw-tables); do echo "--- table($table), set(0) ---"; done ;;
  table\ *\ create\ type\ addr\ missing) touch "ipfw-tables/$2" ;;
  table\ *)
    table=ipfw-tables/$2
    [ -f "$table" ] || fail "Table $2 not found"
    case $3 in
    add) shift 3 && printf '%s\n' "$@" >>"$table" ;;
    flush) : >"$table" ;;
    list) cat "$table" ;;
    destroy) rm "$table" ;;
    swap) mv "$table" swap && mv "ipfw-tables/$4" "$table" && mv swap "ipfw-tables/$4" ;;
    *) fail "invalid table command $3" ;;
    esac
    ;;
  'set 1 flush') : >ipfw.1 ;;
  'set swap 0 1') mv ipfw.0 swap && mv ipfw.1 ipfw.0 && mv swap ipfw.1 ;;
  add\ [0-9]*\ set\ 1\ *) number=$2 && shift 4 && printf '%05d %s\n' "${number#"${number%%[1-9]*}"}" "$*" >>ipfw.1 ;;
  list | 'set 0 list') cat ipfw.0 && echo '65535 deny ip from any to any' ;;
  set\ disable\ * | set\ enable\ * | nat\ * | disable\ * | enable\ *) ;;
  *) fail "bad command: $*" ;;
  esac
}

case "${0##*/} $*" in
'uname -s') echo FreeBSD ;;
uname*) exec /bin/uname "$@" ;;
'kldload '*) ;;
'sysctl -n '*) cat "$2" 2>/dev/null || echo 0 ;;
'sysctl -w '*) echo "${2#*=}" >"${2%=*}" ;;
'ifconfig -a' | 'ifconfig eth0')
  echo 'eth0: flags=8843<UP,BROADCAST,RUNNING,SIMPLEX,MULTICAST> metric 0 mtu 1500'
  { ip -o -4 address show eth0 | awk '{ print $4 }'; cat aliases; } |
    sed 's|/24$| netmask 0xffffff00|; s|/32$| netmask 0xffffffff|; s|^|\tinet |'
  ;;
'ifconfig eth0 inet '*' alias') echo "$3" >>aliases ;;
'ifconfig eth0 inet '*' -alias') without aliases "$3/32" ;;
'route -n monitor') exec sleep 600 ;;
'route -n get -inet -net '*) grep "^$5 " routes | awk '{ sub("/.*", "", $1); print "destination: " $1 "\n    gateway: " $2 }' ;;
'route -n add -inet -net '*) ! grep -q "^$5 " routes || fail 'route already in table'; echo "$5 $6" >>routes ;;
'route -n delete -inet -net '*) without routes "$5 $6" ;;
'ipf -V') echo "Running: $(cat ipf.running 2>/dev/null || echo no)" ;;
'ipf -E') echo yes >ipf.running ;;
# As the real ones, these complain and still succeed.
'ipf -n -f '* | 'ipnat -n -f '* | 'ippool -n -f '*) ! is_refused "$3" || echo 'syntax error error at "x", line 1' >&2 ;;
'ipf -I -Fa') : >ipf.spare ;;
'ipf -I -f '*)
  for pool in $(grep -o 'pool/[0-9]*' "$(at "$3")"); do ls pools/*."${pool#*/}" >/dev/null; done
  rules "$3" >>ipf.spare
  ;;
'ipf -s') mv ipf.active swap && mv ipf.spare ipf.active && mv swap ipf.spare ;;
'ipfstat -io') cat ipf.active ;;
'ipnat -C') : >ipnat ;;
'ipnat -f '*) rules "$2" >>ipnat ;;
'ipnat -l') printf 'List of active MAP/Redirect filters:\n%s\n\nList of active sessions:\nMAP %s\n' "$(cat ipnat)" $$ ;;
'ippool -f '*) cp "$(at "$2")" "pools/$(awk 'NR == 1 { print $4 "." $10 }' "$(at "$2")")" ;;
'ippool -l -t tree -m '*) cat pools/*."$5" 2>/dev/null || true ;;
'ippool -R -o '*) rm "pools/$3.$5" ;;
'ipfw -n /'*) ! is_refused "$2" || fail 'Line 1: unrecognised option' ;;
'ipfw -q /'*) set -f && rules "$2" | while read -r line; do ipfw_line $line; done ;;
'ipfw -q '*) shift && ipfw_line "$@" ;;
'ipfw '*) ipfw_line "$@" ;;
*) fail "usage: $*" ;;
esac
