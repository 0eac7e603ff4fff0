# Every part. Apply it once the Job in migrate/ is complete: a part exits while migrations are pending.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - parts/gateway
  - parts/identity
  - parts/certificate-authority
  - parts/profiles
  - parts/requests
  - parts/audit
  - parts/notifications
  - parts/worker
  - network-policies.yaml
components: [site]
