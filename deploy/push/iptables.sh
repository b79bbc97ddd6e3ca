# The steps for iptables. Only the chains named GLACIS-*, one jump to them in each built-in chain, and the sets named
# glacis_* are touched. Each table of each family changes in one step.

# Reads the output of iptables-save. `place` counts the foreign rules at the head of a built-in chain that cannot accept
# a packet: the jump goes behind those, so that fail2ban keeps its effect, and ahead of the rest, which may be Docker's.
SAVED='
function target(line) {
  gsub(/"([^"\\]|\\.)*"/, "", line)
  return match(line, / -[jg] [^ ]+/) ? substr(line, RSTART + 1, RLENGTH - 1) : "-j LOG"
}
function stops(jump) { return jump ~ /^-j (DROP|REJECT|LOG|NFLOG)$/ }
function harmless(table, jump) {
  return stops(jump) || (jump ~ /^-j/ && (table, substr(jump, 4)) in custom && !((table, substr(jump, 4)) in accepts))
}
function place(table, hook,  n) {
  for (n = 0; n < count[table, hook] && harmless(table, foreign[table, hook, n + 1]); n++) {}
  return n
}
!is_new && /^\*/ { table = $0 }
!is_new && /^:GLACIS-/ { ours[table] = ours[table] " " substr($1, 2) }
!is_new && /^:/ && $2 == "-" { custom[table, substr($1, 2)] }
!is_new && /^-A / && $2 !~ /^GLACIS-/ {
  jump = target($0)
  if (jump ~ /^-j GLACIS-/) {
    unhook[table] = unhook[table] "-D" substr($0, 3) "\n"
    jumps[++total] = table SUBSEP $2 SUBSEP count[table, $2] + 0 SUBSEP $0
  } else {
    foreign[table, $2, ++count[table, $2]] = jump
    if (!stops(jump) && jump != "-j RETURN") accepts[table, $2]
  }
}'

# FAMILY FILE: what puts the rules of the file in place of ours.
changes() {
  saved=$("$1-save")
  printf '%s\n' "$saved" | awk "$SAVED"'
    is_new && /^\*/ { table = $0; ours[table] = ours[table] "" }
    is_new && /^:GLACIS-/ { stays[table, substr($1, 2)]; chains[table] = chains[table] $1 " - [0:0]\n" }
    is_new && /^-A GLACIS-/ { rules[table, ++size[table]] = $0 }
    is_new && /^-A / && $2 !~ /^GLACIS-/ {
      hooks[table] = hooks[table] "-I " $2 " " place(table, $2) + 1 " " target($0) "\n"
    }
    END {
      for (table in ours) {
        print table
        stale = ""
        n = split(ours[table], names, " ")
        for (i = 1; i <= n; i++) {
          if ((table, names[i]) in stays) continue
          print ":" names[i] " - [0:0]"
          stale = stale "-X " names[i] "\n"
        }
        printf "%s%s", chains[table], unhook[table]
        for (i = 1; i <= size[table]; i++) print rules[table, i]
        printf "%s%sCOMMIT\n", hooks[table], stale
      }
    }' - is_new=1 "$2"
}

# A host with no IPv6 has no rules of ours for it.
has() { [ "$1" = iptables ] || { [ -f /proc/net/if_inet6 ] && { [ -s rules.v6 ] || command -v ip6tables-save >/dev/null; }; }; }

# FILE-STEM [FLAG]
replace() {
  for pair in iptables:v4 ip6tables:v6; do
    has "${pair%:*}" || continue
    script=$(changes "${pair%:*}" "$1.${pair#*:}")
    printf '%s\n' "$script" | "${pair%:*}-restore" --noflush --wait $2
  done
}

make_sets() {
  [ -s sets.list ] || return 0
  present=$(ipset list -name)
  while read -r name type; do
    echo "$present" | grep -qxF "$name" || ipset create "$name" $type
  done <sets.list
}

check() {
  make_sets
  replace rules --test
}

fill() {
  [ -s sets.list ] || return 0
  make_sets
  ipset destroy glacis_spare 2>/dev/null || true
  ipset -exist restore <sets.ipset
}

load() {
  fill
  replace rules
}

list() {
  for family in iptables ip6tables; do
    has $family || continue
    $family-save | awk "$SAVED"'
      /^-A GLACIS-/ { print table, $0 }
      END {
        for (i = 1; i <= total; i++) {
          split(jumps[i], at, SUBSEP)
          print at[1], at[4], (at[3] <= place(at[1], at[2]) ? "" : "is bypassed")
        }
      }' | sort -s -k 1,1
  done
  while read -r name type; do ipset save "$name" | grep '^add' | sort; done <sets.list
}

# The kernel refuses to destroy a set that a rule uses.
drop_sets() {
  for name in $(ipset list -name 2>/dev/null | grep '^glacis_'); do
    grep -q "^$name " "$1" || ipset destroy "$name" 2>/dev/null || true
  done
}
tidy() { drop_sets sets.list; }

capture() {
  for pair in iptables:v4 ip6tables:v6; do
    has "${pair%:*}" || continue
    "${pair%:*}-save" | awk '/^\*/ { table = $0 } /GLACIS-/ { if (table) print table; table = ""; print }' >"$BEFORE.${pair#*:}"
  done
}

unload() {
  [ ! -f "$BEFORE.v4" ] || replace "$BEFORE"
  drop_sets /dev/null
}
