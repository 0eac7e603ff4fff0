# docs/alerts.md says what to do about each alert.
# Every replica reads the same gauge from the database, so replicas are merged with max or min, never with sum.
groups:
  - name: nross-availability
    rules:
      - record: part:up:count
        expr: count by (part) (up{job="nross"} == 1)

      # Each part is named, because one that has no replica has no target either.
      - alert: NrossPartDown
        expr: |
          absent(part:up:count{part="gateway"})
          or absent(part:up:count{part="identity"})
          or absent(part:up:count{part="certificate-authority"})
          or absent(part:up:count{part="profiles"})
          or absent(part:up:count{part="requests"})
          or absent(part:up:count{part="audit"})
          or absent(part:up:count{part="notifications"})
          or absent(part:up:count{part="worker"})
        for: 2m
        labels: { severity: page }
        annotations: { summary: 'No replica of {{ $labels.part }} answers' }

      - alert: NrossReplicaDown
        expr: part:up:count < 2
        for: 10m
        labels: { severity: warning }
        annotations: { summary: 'Only one replica of {{ $labels.part }} answers' }

      - alert: NrossPostgresDown
        expr: count(nross_dependency_up{server="postgres"} == 0)
        for: 2m
        labels: { severity: page }
        annotations: { summary: 'Replicas that cannot reach PostgreSQL: {{ $value }}' }

      - alert: NrossTemporalDown
        expr: count(nross_dependency_up{server="temporal"} == 0)
        for: 2m
        labels: { severity: page }
        annotations: { summary: 'Replicas that cannot reach Temporal: {{ $value }}' }

      - alert: NrossKafkaDown
        expr: count(nross_dependency_up{server="events"} == 0)
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'Replicas that cannot reach Kafka: {{ $value }}' }

      # A gauge that cannot be read is left out of the scrape, which would silence its alert.
      - alert: NrossMetricsMissing
        expr: |
          absent(nross_outbox_events{service="gateway"})
          or absent(nross_outbox_events{service="profiles"})
          or absent(nross_locked_accounts{service="identity"})
          or absent(nross_role_holders{service="identity"})
          or absent(nross_crl_age_seconds{service="certificate-authority"})
          or absent(nross_ca_expiry_seconds{service="certificate-authority"})
          or absent(nross_stuck_requests{service="requests"})
          or absent(nross_stranded_tasks{service="requests"})
          or absent(nross_overdue_tasks{service="requests"})
          or absent(nross_consumer_lag_events{service="requests"})
          or absent(nross_consumer_lag_events{service="audit"})
          or absent(nross_consumer_lag_events{service="notifications"})
        for: 15m
        labels: { severity: warning }
        annotations: { summary: 'Gauges of {{ $labels.service }} are missing' }

  - name: nross-gateway
    rules:
      # The second condition keeps one failure on a quiet night from waking anyone.
      - alert: NrossGatewayErrors
        expr: |
          sum(rate(nross_http_request_seconds_count{status="5xx"}[5m]))
            / sum(rate(nross_http_request_seconds_count[5m])) > 0.05
          and sum(increase(nross_http_request_seconds_count{status="5xx"}[5m])) > 5
        for: 5m
        labels: { severity: page }
        annotations: { summary: '{{ $value | humanizePercentage }} of calls fail' }

      - alert: NrossGatewaySlow
        expr: histogram_quantile(0.95, sum by (le) (rate(nross_http_request_seconds_bucket[5m]))) > 2
        for: 15m
        labels: { severity: warning }
        annotations: { summary: 'One call in twenty takes over 2 seconds' }

      - alert: NrossRateLimiting
        expr: sum(rate(nross_rate_limited_total[5m])) * 60 > 10
        for: 10m
        labels: { severity: warning }
        annotations: { summary: 'The rate limits refuse {{ $value | humanize }} calls a minute' }

      # A lock stays until someone resets it, so the rise matters and the count does not.
      - alert: NrossAccountsLocking
        expr: max(nross_locked_accounts) - min(min_over_time(nross_locked_accounts[15m])) >= 5
        labels: { severity: warning }
        annotations: { summary: '{{ $value }} accounts were locked in 15 minutes' }

  - name: nross-events
    rules:
      - alert: NrossOutboxStalled
        expr: max by (service) (nross_outbox_oldest_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.service }} is not sending its events' }

      # Fires only if the lag never reaches zero in that time, so a burst that clears does not.
      - alert: NrossConsumerBehind
        expr: max by (service) (nross_consumer_lag_events) > 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: 'Events that {{ $labels.service }} has not read: {{ $value }}' }

      - alert: NrossEventsParked
        expr: max by (service) (nross_parked_events) > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'Events that {{ $labels.service }} has parked: {{ $value }}' }

  - name: nross-requests
    rules:
      # Pages, because the request may be a revocation.
      - alert: NrossRequestsStuck
        expr: max(nross_stuck_requests) > 0
        for: 10m
        labels: { severity: page }
        annotations: { summary: 'Stuck requests: {{ $value }}' }

      # Not at once: an officer cannot log in between the issue and the hand-over of a renewal.
      - alert: NrossTasksStranded
        expr: max(nross_stranded_tasks) > 0
        for: 15m
        labels: { severity: officers }
        annotations: { summary: 'Tasks that nobody can take: {{ $value }}' }

      - alert: NrossTasksOverdue
        expr: max(nross_overdue_tasks) > 0
        for: 1h
        labels: { severity: officers }
        annotations: { summary: 'Tasks past their deadline: {{ $value }}' }

      - alert: NrossRenewalsUrgent
        expr: sum(max by (state) (nross_renewals{state=~"due|in-progress", days_left="0-7"})) > 0
        for: 1h
        labels: { severity: officers }
        annotations: { summary: 'Certificates with a week or less left: {{ $value }}' }

      - alert: NrossCertificatesExpired
        expr: sum(max by (days_left) (nross_renewals{state="expired"})) > 0
        for: 1h
        labels: { severity: officers }
        annotations: { summary: 'Certificates expired and not revoked: {{ $value }}' }

  - name: nross-officers
    rules:
      # Pages, because without the role no revocation can be carried out.
      - alert: NrossRoleVacant
        expr: max by (role) (nross_role_holders) == 0
        for: 2m
        labels: { severity: page }
        annotations: { summary: 'No {{ $labels.role }} can log in' }

      - alert: NrossRoleShort
        expr: max by (role) (nross_lasting_role_holders) < 2
        for: 10m
        labels: { severity: officers }
        annotations: { summary: 'BTr has, or will soon have, fewer than two of the role {{ $labels.role }}' }

  - name: nross-certificates
    rules:
      # A CRL is signed again at 12 hours and lapses at 24.
      - alert: NrossCrlStale
        expr: max by (issuer) (nross_crl_age_seconds) > 14 * 3600
        for: 5m
        labels: { severity: page }
        annotations: { summary: 'The CRL of issuer {{ $labels.issuer }} is over 14 hours old' }

      # A user's certificate lasts 730 days by default, and never outlives its issuer.
      - alert: NrossCaExpiring
        expr: min(nross_ca_expiry_seconds) < 3 * 365 * 86400
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'The CA has under 3 years left' }

      - alert: NrossCaTooShort
        expr: min(nross_ca_expiry_seconds) < 2 * 365 * 86400
        for: 5m
        labels: { severity: page }
        annotations: { summary: 'The CA has under 2 years left' }

      # Until a rollout ends, replicas hold different certificates, and the oldest counts.
      - alert: NrossTlsExpiring
        expr: min by (service) (nross_tls_expiry_seconds) < 60 * 86400
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'The TLS certificate of {{ $labels.service }} has under 60 days left' }

      - alert: NrossTlsAboutToExpire
        expr: min by (service) (nross_tls_expiry_seconds) < 7 * 86400
        for: 5m
        labels: { severity: page }
        annotations: { summary: 'The TLS certificate of {{ $labels.service }} has under 7 days left' }
