import type { Guide } from '../../agent/terminal/help.js';

export const FIRST_STEPS = `
First steps:
  glacis demo                 see a fleet at work, in private namespaces
  glacis init                 write policy.yaml
  glacis check policy.yaml

Exit status: 0 fine, 1 findings or differences, 2 an error.
For examples: glacis COMMAND --help`;

export const GUIDE: Guide = {
  'Write a policy:': {
    init: ['init', 'init gateway --name office --out office.yaml'],
    import: [
      'import rules.v4 --name web > web.yaml',
      'import <(iptables-save) <(ip6tables-save) <(ipset save) <(ip -j addr) --name gw > gw.yaml',
    ],
    convert: ['convert office.fwb --to yaml > office.yaml', 'convert office.yaml --to fwb > office.fwb'],
    schema: ['schema > policy.schema.json'],
  },
  'Examine it:': {
    check: ['check office.fwb', 'check office.fwb --sarif > findings.sarif'],
    diff: ['diff deployed.fwb office.fwb --firewall gateway', 'diff <(git show HEAD:policy.yaml) policy.yaml'],
    trace: [
      'trace office.fwb --firewall gateway --src 10.1.0.20 --dst 198.51.100.7 --dport 443',
      'trace office.fwb --firewall gateway --packets packets.jsonl',
    ],
    query: ['query office.fwb --dst 10.2.0.10 --dport 5432', 'query office.fwb --firewall gateway --src guests'],
    table: ['table blocklist.txt', 'table ip-ranges.json --select prefixes.ip_prefix --filter service=EC2'],
  },
  'Use it with no controller:': {
    compile: ['compile office.fwb --firewall gateway --target nftables', 'compile office.fwb --out rulesets'],
    apply: ['sudo glacis apply policy.yaml --confirm-within 2m', 'sudo glacis apply office.fwb --firewall gateway'],
  },
  'Change a fleet:': {
    plan: ['plan policy.yaml', 'plan policy.yaml --label site=ams --all'],
    push: ['push policy.yaml -m "Allow Git"', 'push policy.yaml --wave 1 --wave 25% --soak 10m --max-failures 2%'],
    rollback: ['rollback 41 -m "Git was too wide"', 'rollback 41 --firewall edge'],
    rollout: ['rollout', 'rollout watch', 'rollout abort'],
    'rollout list': ['rollout list --json'],
    'rollout start': ['rollout start PLAN --wave canary --soak 5m'],
    'rollout show': ['rollout show', 'rollout show 42'],
    'rollout watch': ['rollout watch 42'],
    'rollout pause': ['rollout pause'],
    'rollout resume': ['rollout resume 42'],
    'rollout abort': ['rollout abort', 'rollout abort 42 --keep'],
    block: ['block 198.51.100.7 203.0.113.0/24 --expires-in 12h -m Scanning'],
    unblock: ['unblock 198.51.100.7'],
    reload: ['reload', 'reload edge office'],
  },
  'Watch it:': {
    status: ['status', 'status edge', 'status --label site=ams --json'],
    revisions: ['revisions', 'revisions 41 --policy > old.yaml'],
    blocks: ['blocks', 'blocks 198.51.100.7'],
    counters: ['counters edge', 'counters --all'],
    rules: ['rules', 'rules --unused 90'],
    history: ['history --firewall edge --from 7d --step day'],
    accounting: ['accounting --from 2030-01-01 --to 2030-02-01 > january.csv'],
    audit: ['audit --limit 20'],
  },
  'Run the controller:': {
    controller: ['controller', 'controller --listen 7480 --advertise controller.example.com'],
    'enrol-token': ['enrol-token edge', 'enrol-token edge | ssh root@edge glacis-agent enrol'],
    revoke: ['revoke edge', 'revoke old-shop --forget'],
    token: ['token', 'token create ci --role operator'],
    'token list': ['token list'],
    'token create': ['token create prometheus > prometheus.token', 'token create ci --role operator --expires-in 90d'],
    'token revoke': ['token revoke ci'],
    'rotate-key': ['rotate-key'],
    backup: ['backup glacis.backup'],
    restore: ['restore glacis.backup --data-dir /var/lib/new'],
  },
  'Reach firewalls over SSH:': {
    bootstrap: ['bootstrap edge root@192.0.2.1', 'bootstrap shop deploy@shop.example.com --jump bastion.example.com'],
    ssh: ['ssh', 'ssh add edge root@192.0.2.1'],
    'ssh list': ['ssh list --json'],
    'ssh key': ["ssh key | ssh root@192.0.2.1 'cat >> .ssh/authorized_keys'"],
    'ssh add': [
      'ssh add edge root@192.0.2.1',
      'ssh add router admin@192.0.2.2 --password-file - --become-password-file -',
    ],
    'ssh trust': ['ssh trust edge SHA256:FINGERPRINT'],
    'ssh remove': ['ssh remove edge'],
  },
  'Other commands:': {
    demo: ['demo', 'demo --once'],
    completion: ['source <(glacis completion bash)', 'completion fish | source'],
  },
};
