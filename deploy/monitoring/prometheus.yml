# An example: keep the scrape that fits. The alerts need each replica to be a target of its own, with the labels
# job="nross" and part.
global:
  scrape_interval: 30s
  evaluation_interval: 30s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ['alertmanager:9093']

scrape_configs:
  # Prometheus must be on the network nross_default, where a part's name resolves to all its replicas.
  - job_name: compose
    dns_sd_configs:
      - type: A
        port: 8445
        names: [gateway, identity, certificate-authority, profiles, requests, audit, notifications, worker]
    relabel_configs:
      - { source_labels: [__meta_dns_name], target_label: part }
      - { target_label: job, replacement: nross }

  # Prometheus must be in the namespace monitoring, which the network policies let in.
  - job_name: kubernetes
    dns_sd_configs:
      - type: A
        port: 8445
        names:
          - gateway-metrics.nross.svc.cluster.local
          - identity-metrics.nross.svc.cluster.local
          - certificate-authority-metrics.nross.svc.cluster.local
          - profiles-metrics.nross.svc.cluster.local
          - requests-metrics.nross.svc.cluster.local
          - audit-metrics.nross.svc.cluster.local
          - notifications-metrics.nross.svc.cluster.local
          - worker-metrics.nross.svc.cluster.local
    relabel_configs:
      - { source_labels: [__meta_dns_name], regex: '(.+)-metrics\..+', target_label: part }
      - { target_label: job, replacement: nross }
