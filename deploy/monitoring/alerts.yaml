# Prometheus alert rules, for a scrape job named "glacis". Every replica reports the whole fleet, hence `without (instance)`.
groups:
  - name: glacis
    rules:
      - alert: GlacisControllerDown
        expr: max by (job) (up{job="glacis"}) == 0 or absent(up{job="glacis"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No Glacis controller answers
          description: Firewalls keep their rules, but nothing can be rolled out or blocked, and the other alerts are blind.

      - alert: GlacisReplicaDown
        expr: up{job="glacis"} == 0 and on (job) max by (job) (up{job="glacis"}) == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The controller at {{ $labels.instance }} does not answer
          description: The other replicas serve its agents. See its log.

      - alert: GlacisFirewallOffline
        expr: max without (instance) (glacis_firewall_connected) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.firewall }} is offline'
          description: It gets no new rules or blocks. Run `glacis-agent status` on it.

      - alert: GlacisBundleRefused
        expr: max without (instance) (glacis_firewall_refused) == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.firewall }} has refused its newest rules'
          description: '`glacis status {{ $labels.firewall }}` says why.'

      - alert: GlacisFirewallOutOfSync
        expr: |
          max without (instance) (glacis_firewall_in_sync) == 0
            and max without (instance) (glacis_firewall_connected) == 1
            and max without (instance) (glacis_firewall_refused) == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.firewall }} has no policy, or has not confirmed its newest'
          description: See `glacis status {{ $labels.firewall }}`.

      - alert: GlacisAgentAlert
        expr: max without (instance) (glacis_firewall_alerts) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.firewall }} reports a fault, such as a stale table'
          description: '`glacis status {{ $labels.firewall }}` lists its alerts.'

      - alert: GlacisRulesTamperedWith
        expr: max without (instance) (increase(glacis_firewall_drift_repairs_total[30m])) > 0
        labels: { severity: warning }
        annotations:
          summary: Something changed the rules of {{ $labels.firewall }}
          description: The agent has put them back. `glacis status {{ $labels.firewall }}` shows the last change.

      - alert: GlacisCertificateExpiring
        expr: max without (instance) (glacis_firewall_certificate_expiry_timestamp_seconds) - time() < 14 * 86400
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: The certificate of {{ $labels.firewall }} expires within 14 days
          description: Its agent renews it when it connects. Once it has expired, the firewall must be enrolled again.

      - alert: GlacisRolloutPaused
        expr: max without (instance, state) (glacis_rollouts{state="paused"}) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: A rollout is paused
          description: Its firewalls take no other change. See `glacis rollout show`, then resume or abort it.

      - alert: GlacisRolloutRolledBack
        expr: max without (instance, state) (delta(glacis_rollouts{state="rolled-back"}[30m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A rollout was rolled back
          description: '`glacis rollout` lists it, and `glacis rollout show ID` says which firewalls failed.'

      - alert: GlacisWebhookFailing
        expr: max without (instance) (glacis_webhook_queue_length) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The webhook does not take notices
          description: They are dropped after a day. See the controller's log.
