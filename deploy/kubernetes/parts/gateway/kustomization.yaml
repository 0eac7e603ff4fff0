apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/part]
labels:
  - pairs: { app.kubernetes.io/component: gateway }
    includeSelectors: true
transformers: [../../base/naming]
patches:
  # The gateway checks the caller's certificate and address (B.4.3.1), so the load balancer must pass TCP through
  # and keep the source address.
  - target: { kind: Service, name: PART }
    patch: |
      - { op: add, path: /spec/type, value: LoadBalancer }
      - { op: add, path: /spec/externalTrafficPolicy, value: Local }
      - op: replace
        path: /spec/ports
        value:
          - { name: https, port: 443, targetPort: 8443 }
          - { name: pki, port: 80, targetPort: 8444 }
