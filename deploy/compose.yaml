# Two replicas of every part, on one host. PostgreSQL, Temporal and Kafka are elsewhere.
#
#   NROSS_CONFIG          the absolute path of the folder that `nross configure` wrote
#   NROSS_CA_SECRET_FILE  the absolute path of a file with the CA's passphrase or PIN, kept outside that folder
#
# Compose mounts a secret file with its owner and mode unchanged, so give these files to the image's user, 10001.
name: nross

x-container: &container
  image: ${NROSS_IMAGE:-nross-access}
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  logging:
    driver: local # This driver rotates logs, and the default does not.

x-part: &part
  <<: *container
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate: { condition: service_completed_successfully }
  deploy:
    replicas: 2
    resources:
      limits: { memory: 768M }
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8445/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 15s
    timeout: 5s
    start_period: 60s

services:
  migrate:
    <<: *container
    command: migrate --config /run/secrets/migrate
    secrets: [migrate]

  gateway:
    <<: *part
    command: serve gateway --config /run/secrets/gateway --listen 0.0.0.0
    secrets: [gateway]
    # Each replica takes one port of each range. The gateway checks the caller's certificate and address (B.4.3.1),
    # so whatever balances the two must pass TCP through and keep the source address. IPv4 only, because
    # Docker relays IPv6 through a proxy that hides it.
    ports:
      - 0.0.0.0:9443-9444:8443
      - 0.0.0.0:9080-9081:8444

  identity:
    <<: *part
    command: serve identity --config /run/secrets/identity --listen 0.0.0.0
    secrets: [identity]

  certificate-authority:
    <<: *part
    command: serve certificate-authority --config /run/secrets/certificate-authority --listen 0.0.0.0
    secrets: [certificate-authority, ca-secret]
    environment:
      NROSS_CA_SECRET_FILE: /run/secrets/ca-secret

  profiles:
    <<: *part
    command: serve profiles --config /run/secrets/profiles --listen 0.0.0.0
    secrets: [profiles]

  requests:
    <<: *part
    command: serve requests --config /run/secrets/requests --listen 0.0.0.0
    secrets: [requests]

  audit:
    <<: *part
    command: serve audit --config /run/secrets/audit --listen 0.0.0.0
    secrets: [audit]

  notifications:
    <<: *part
    command: serve notifications --config /run/secrets/notifications --listen 0.0.0.0
    secrets: [notifications]

  worker:
    <<: *part
    command: serve worker --config /run/secrets/worker --listen 0.0.0.0
    secrets: [worker]

secrets:
  ca-secret: { file: '${NROSS_CA_SECRET_FILE:?}' }
  migrate: { file: '${NROSS_CONFIG:?}/migrate.json' }
  gateway: { file: '${NROSS_CONFIG:?}/gateway.json' }
  identity: { file: '${NROSS_CONFIG:?}/identity.json' }
  certificate-authority: { file: '${NROSS_CONFIG:?}/certificate-authority.json' }
  profiles: { file: '${NROSS_CONFIG:?}/profiles.json' }
  requests: { file: '${NROSS_CONFIG:?}/requests.json' }
  audit: { file: '${NROSS_CONFIG:?}/audit.json' }
  notifications: { file: '${NROSS_CONFIG:?}/notifications.json' }
  worker: { file: '${NROSS_CONFIG:?}/worker.json' }
