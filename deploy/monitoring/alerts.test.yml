# Run with `promtool test rules alerts.test.yml`. There is one sample a minute.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: a healthy installation raises nothing, not even a pending alert
    interval: 1m
    input_series:
      - { series: 'up{job="nross",part="gateway",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="gateway",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="identity",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="identity",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="certificate-authority",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="certificate-authority",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="profiles",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="profiles",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="requests",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="requests",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="audit",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="audit",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="notifications",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="notifications",instance="b"}', values: 1x90 }
      - { series: 'up{job="nross",part="worker",instance="a"}', values: 1x90 }
      - { series: 'up{job="nross",part="worker",instance="b"}', values: 1x90 }
      - { series: 'nross_dependency_up{server="postgres"}', values: 1x90 }
      - { series: 'nross_dependency_up{server="temporal"}', values: 1x90 }
      - { series: 'nross_dependency_up{server="events"}', values: 1x90 }
      - { series: 'nross_outbox_events{service="gateway"}', values: 1x90 }
      - { series: 'nross_outbox_events{service="profiles"}', values: 1x90 }
      - { series: 'nross_outbox_oldest_seconds{service="gateway"}', values: 2x90 }
      - { series: 'nross_consumer_lag_events{service="requests"}', values: 0x90 }
      - { series: 'nross_consumer_lag_events{service="audit"}', values: 0x90 }
      - { series: 'nross_consumer_lag_events{service="notifications"}', values: 0x90 }
      - { series: 'nross_parked_events{service="audit"}', values: 0x90 }
      - { series: 'nross_stuck_requests{service="requests"}', values: 0x90 }
      - { series: 'nross_stranded_tasks{service="requests"}', values: 0x90 }
      - { series: 'nross_overdue_tasks{service="requests"}', values: 0x90 }
      - { series: 'nross_renewals{state="due",days_left="0-7"}', values: 0x90 }
      - { series: 'nross_renewals{state="due",days_left="15-30"}', values: 9x90 }
      - { series: 'nross_renewals{state="expired",days_left="expired"}', values: 0x90 }
      - { series: 'nross_locked_accounts{service="identity"}', values: 20x45 21x45 }
      - { series: 'nross_role_holders{service="identity",role="approving-officer"}', values: 2x90 }
      - { series: 'nross_lasting_role_holders{service="identity",role="approving-officer"}', values: 2x90 }
      - {
          series: 'nross_crl_age_seconds{service="certificate-authority",issuer="1"}',
          values: 40200+60x50 0+60x40,
        }
      - { series: 'nross_ca_expiry_seconds{service="certificate-authority"}', values: 300000000-60x90 }
      - { series: 'nross_tls_expiry_seconds{service="gateway"}', values: 34000000-60x90 }
      - { series: 'nross_http_request_seconds_count{status="2xx"}', values: 0+900x90 }
      - { series: 'nross_http_request_seconds_count{status="4xx"}', values: 0+98x90 }
      - { series: 'nross_http_request_seconds_count{status="5xx"}', values: 0+2x90 }
      - { series: 'nross_http_request_seconds_bucket{le="0.5"}', values: 0+990x90 }
      - { series: 'nross_http_request_seconds_bucket{le="5"}', values: 0+1000x90 }
      - { series: 'nross_http_request_seconds_bucket{le="+Inf"}', values: 0+1000x90 }
      - { series: 'nross_rate_limited_total', values: 0+1x90 }
    promql_expr_test:
      - { expr: 'count_over_time(ALERTS[90m])', eval_time: 90m, exp_samples: [] }

  - name: a part is down whether its targets fail or are gone
    interval: 1m
    input_series:
      - { series: 'up{job="nross",part="gateway",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="identity",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="certificate-authority",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="profiles",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="requests",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="audit",instance="a"}', values: 1x4 0x10 }
      - { series: 'up{job="nross",part="notifications",instance="a"}', values: 1x15 }
      - { series: 'up{job="nross",part="worker",instance="a"}', values: 1x4 stale }
    alert_rule_test:
      - { alertname: NrossPartDown, eval_time: 6m, exp_alerts: [] }
      - alertname: NrossPartDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: page, part: audit }
            exp_annotations: { summary: 'No replica of audit answers' }
          - exp_labels: { severity: page, part: worker }
            exp_annotations: { summary: 'No replica of worker answers' }

  - name: one replica stays down, and another only restarts
    interval: 1m
    input_series:
      - { series: 'up{job="nross",part="gateway",instance="a"}', values: 1x20 }
      - { series: 'up{job="nross",part="gateway",instance="b"}', values: 0x20 }
      - { series: 'up{job="nross",part="audit",instance="a"}', values: 1x20 }
      - { series: 'up{job="nross",part="audit",instance="b"}', values: 1x7 0x3 1x10 }
    alert_rule_test:
      - { alertname: NrossReplicaDown, eval_time: 9m, exp_alerts: [] }
      - alertname: NrossReplicaDown
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning, part: gateway }
            exp_annotations: { summary: 'Only one replica of gateway answers' }

  - name: each server has an alert of its own
    interval: 1m
    input_series:
      - { series: 'nross_dependency_up{server="postgres",instance="a"}', values: 0x4 1x20 }
      - { series: 'nross_dependency_up{server="postgres",instance="b"}', values: 1x25 }
      - { series: 'nross_dependency_up{server="temporal",instance="a"}', values: 1x4 0x4 1x15 }
      - { series: 'nross_dependency_up{server="temporal",instance="b"}', values: 1x4 0x4 1x15 }
      - { series: 'nross_dependency_up{server="events",instance="a"}', values: 1x9 0x15 }
      - { series: 'nross_dependency_up{server="events",instance="b"}', values: 1x9 0x15 }
    alert_rule_test:
      - alertname: NrossPostgresDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: 'Replicas that cannot reach PostgreSQL: 1' }
      - { alertname: NrossTemporalDown, eval_time: 3m, exp_alerts: [] }
      - alertname: NrossTemporalDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: 'Replicas that cannot reach Temporal: 2' }
      - { alertname: NrossPostgresDown, eval_time: 8m, exp_alerts: [] }
      - { alertname: NrossKafkaDown, eval_time: 8m, exp_alerts: [] }
      - alertname: NrossKafkaDown
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'Replicas that cannot reach Kafka: 2' }

  - name: a gauge leaves the scrape
    interval: 1m
    input_series:
      - { series: 'nross_outbox_events{service="gateway"}', values: 0x30 }
      - { series: 'nross_outbox_events{service="profiles"}', values: 0x30 }
      - { series: 'nross_locked_accounts{service="identity"}', values: 0x30 }
      - { series: 'nross_role_holders{service="identity"}', values: 2x30 }
      - { series: 'nross_ca_expiry_seconds{service="certificate-authority"}', values: 0x30 }
      - { series: 'nross_stuck_requests{service="requests"}', values: 0x30 }
      - { series: 'nross_stranded_tasks{service="requests"}', values: 0x30 }
      - { series: 'nross_overdue_tasks{service="requests"}', values: 0x30 }
      - { series: 'nross_consumer_lag_events{service="requests"}', values: 0x30 }
      - { series: 'nross_consumer_lag_events{service="audit"}', values: 0x30 }
      - { series: 'nross_consumer_lag_events{service="notifications"}', values: 0x30 }
      - { series: 'nross_crl_age_seconds{service="certificate-authority"}', values: 0x4 stale }
    alert_rule_test:
      - { alertname: NrossMetricsMissing, eval_time: 19m, exp_alerts: [] }
      - alertname: NrossMetricsMissing
        eval_time: 21m
        exp_alerts:
          - exp_labels: { severity: warning, service: certificate-authority }
            exp_annotations: { summary: 'Gauges of certificate-authority are missing' }

  - name: one replica of the gateway fails its calls
    interval: 1m
    input_series:
      - { series: 'nross_http_request_seconds_count{status="2xx",instance="a"}', values: 0+90x20 }
      - { series: 'nross_http_request_seconds_count{status="5xx",instance="b"}', values: 0+10x20 }
    alert_rule_test:
      - alertname: NrossGatewayErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: '10% of calls fail' }

  - name: a few failures on a quiet night page nobody
    interval: 1m
    input_series:
      - { series: 'nross_http_request_seconds_count{status="5xx"}', values: 0+0.5x20 }
    alert_rule_test:
      - { alertname: NrossGatewayErrors, eval_time: 15m, exp_alerts: [] }

  - name: the gateway is slow, and refuses a flood
    interval: 1m
    input_series:
      - { series: 'nross_http_request_seconds_bucket{le="1"}', values: 0+80x30 }
      - { series: 'nross_http_request_seconds_bucket{le="5"}', values: 0+100x30 }
      - { series: 'nross_http_request_seconds_bucket{le="+Inf"}', values: 0+100x30 }
      - { series: 'nross_rate_limited_total{instance="a"}', values: 0+6x30 }
      - { series: 'nross_rate_limited_total{instance="b"}', values: 0+6x30 }
    alert_rule_test:
      - { alertname: NrossGatewaySlow, eval_time: 10m, exp_alerts: [] }
      - alertname: NrossGatewaySlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'One call in twenty takes over 2 seconds' }
      - alertname: NrossRateLimiting
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'The rate limits refuse 12 calls a minute' }

  - name: accounts lock in a burst
    interval: 1m
    input_series:
      - { series: 'nross_locked_accounts{instance="a"}', values: 10x4 14x4 15x30 }
      - { series: 'nross_locked_accounts{instance="b"}', values: 10x4 14x4 15x30 }
    alert_rule_test:
      - { alertname: NrossAccountsLocking, eval_time: 9m, exp_alerts: [] }
      - alertname: NrossAccountsLocking
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: '5 accounts were locked in 15 minutes' }
      - { alertname: NrossAccountsLocking, eval_time: 30m, exp_alerts: [] }

  - name: one User Administrator's certificate falls due, and later both are locked out
    interval: 1m
    input_series:
      - { series: 'nross_role_holders{role="user-administrator",instance="a"}', values: 2x19 1x9 0x10 }
      - { series: 'nross_role_holders{role="user-administrator",instance="b"}', values: 2x19 1x9 0x10 }
      - { series: 'nross_role_holders{role="approving-officer",instance="a"}', values: 2x40 }
      - {
          series: 'nross_lasting_role_holders{role="user-administrator",instance="a"}',
          values: 2x4 1x14 0x20,
        }
      - {
          series: 'nross_lasting_role_holders{role="user-administrator",instance="b"}',
          values: 2x4 1x14 0x20,
        }
      - { series: 'nross_lasting_role_holders{role="approving-officer",instance="a"}', values: 2x40 }
    alert_rule_test:
      - { alertname: NrossRoleShort, eval_time: 14m, exp_alerts: [] }
      - alertname: NrossRoleShort
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: officers, role: user-administrator }
            exp_annotations:
              summary: 'BTr has, or will soon have, fewer than two of the role user-administrator'
      - { alertname: NrossRoleVacant, eval_time: 29m, exp_alerts: [] }
      - alertname: NrossRoleVacant
        eval_time: 33m
        exp_alerts:
          - exp_labels: { severity: page, role: user-administrator }
            exp_annotations: { summary: 'No user-administrator can log in' }

  - name: events wait, lag and are parked
    interval: 1m
    input_series:
      - { series: 'nross_outbox_oldest_seconds{service="identity",instance="a"}', values: 0+60x20 }
      - { series: 'nross_outbox_oldest_seconds{service="identity",instance="b"}', values: 0+60x20 }
      - { series: 'nross_consumer_lag_events{service="audit",instance="a"}', values: 3x20 }
      - { series: 'nross_consumer_lag_events{service="audit",instance="b"}', values: 3x20 }
      - { series: 'nross_consumer_lag_events{service="requests"}', values: 900x9 0 4x10 }
      - { series: 'nross_parked_events{service="notifications",instance="a"}', values: 1x20 }
      - { series: 'nross_parked_events{service="notifications",instance="b"}', values: 1x20 }
    alert_rule_test:
      - { alertname: NrossOutboxStalled, eval_time: 10m, exp_alerts: [] }
      - alertname: NrossOutboxStalled
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: warning, service: identity }
            exp_annotations: { summary: 'identity is not sending its events' }
      - alertname: NrossConsumerBehind
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, service: audit }
            exp_annotations: { summary: 'Events that audit has not read: 3' }
      - alertname: NrossEventsParked
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, service: notifications }
            exp_annotations: { summary: 'Events that notifications has parked: 1' }

  - name: work waits, and two replicas do not double its count
    interval: 1m
    input_series:
      - { series: 'nross_stuck_requests{instance="a"}', values: 1x70 }
      - { series: 'nross_stuck_requests{instance="b"}', values: 1x70 }
      - { series: 'nross_stranded_tasks{instance="a"}', values: 2x30 0x40 }
      - { series: 'nross_stranded_tasks{instance="b"}', values: 2x30 0x40 }
      - { series: 'nross_overdue_tasks{instance="a"}', values: 4x70 }
      - { series: 'nross_overdue_tasks{instance="b"}', values: 4x70 }
      - { series: 'nross_renewals{state="due",days_left="0-7",instance="a"}', values: 2x70 }
      - { series: 'nross_renewals{state="due",days_left="0-7",instance="b"}', values: 2x70 }
      - { series: 'nross_renewals{state="in-progress",days_left="0-7",instance="a"}', values: 1x70 }
      - { series: 'nross_renewals{state="in-progress",days_left="0-7",instance="b"}', values: 1x70 }
      - { series: 'nross_renewals{state="due",days_left="8-14"}', values: 7x70 }
      - { series: 'nross_renewals{state="expired",days_left="expired",instance="a"}', values: 5x70 }
      - { series: 'nross_renewals{state="expired",days_left="expired",instance="b"}', values: 5x70 }
    alert_rule_test:
      - { alertname: NrossRequestsStuck, eval_time: 9m, exp_alerts: [] }
      - alertname: NrossRequestsStuck
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: 'Stuck requests: 1' }
      - { alertname: NrossTasksStranded, eval_time: 14m, exp_alerts: [] }
      - alertname: NrossTasksStranded
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: officers }
            exp_annotations: { summary: 'Tasks that nobody can take: 2' }
      - { alertname: NrossTasksStranded, eval_time: 32m, exp_alerts: [] }
      - alertname: NrossTasksOverdue
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: officers }
            exp_annotations: { summary: 'Tasks past their deadline: 4' }
      - alertname: NrossRenewalsUrgent
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: officers }
            exp_annotations: { summary: 'Certificates with a week or less left: 3' }
      - alertname: NrossCertificatesExpired
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: officers }
            exp_annotations: { summary: 'Certificates expired and not revoked: 5' }

  - name: one CRL passes 14 hours
    interval: 1m
    input_series:
      - { series: 'nross_crl_age_seconds{issuer="1",instance="a"}', values: 49800+60x20 }
      - { series: 'nross_crl_age_seconds{issuer="1",instance="b"}', values: 49800+60x20 }
      - { series: 'nross_crl_age_seconds{issuer="2"}', values: 0+60x20 }
    alert_rule_test:
      - { alertname: NrossCrlStale, eval_time: 10m, exp_alerts: [] }
      - alertname: NrossCrlStale
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: page, issuer: '1' }
            exp_annotations: { summary: 'The CRL of issuer 1 is over 14 hours old' }

  - name: the CA has 1096 days left, then 731, then 729
    interval: 1m
    input_series:
      - { series: 'nross_ca_expiry_seconds{instance="a"}', values: 94694400x9 63158400x9 62985600x9 }
      - { series: 'nross_ca_expiry_seconds{instance="b"}', values: 94694400x9 63158400x9 62985600x9 }
    alert_rule_test:
      - { alertname: NrossCaExpiring, eval_time: 9m, exp_alerts: [] }
      - alertname: NrossCaExpiring
        eval_time: 19m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'The CA has under 3 years left' }
      - { alertname: NrossCaTooShort, eval_time: 19m, exp_alerts: [] }
      - alertname: NrossCaTooShort
        eval_time: 29m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations: { summary: 'The CA has under 2 years left' }

  - name: one replica keeps a TLS certificate with 61 days left, then 8, then 6
    interval: 1m
    input_series:
      - {
          series: 'nross_tls_expiry_seconds{service="audit",instance="a"}',
          values: 5270400x9 691200x9 518400x9,
        }
      - { series: 'nross_tls_expiry_seconds{service="audit",instance="b"}', values: 34214400x30 }
    alert_rule_test:
      - { alertname: NrossTlsExpiring, eval_time: 9m, exp_alerts: [] }
      - alertname: NrossTlsExpiring
        eval_time: 19m
        exp_alerts:
          - exp_labels: { severity: warning, service: audit }
            exp_annotations: { summary: 'The TLS certificate of audit has under 60 days left' }
      - { alertname: NrossTlsAboutToExpire, eval_time: 19m, exp_alerts: [] }
      - alertname: NrossTlsAboutToExpire
        eval_time: 29m
        exp_alerts:
          - exp_labels: { severity: page, service: audit }
            exp_annotations: { summary: 'The TLS certificate of audit has under 7 days left' }
