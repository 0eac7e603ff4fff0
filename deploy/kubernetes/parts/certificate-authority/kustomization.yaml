apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/part]
labels:
  - pairs: { app.kubernetes.io/component: certificate-authority }
    includeSelectors: true
transformers: [../../base/naming]
patches:
  # The passphrase has a Secret of its own, apart from the key that it opens.
  - target: { kind: Deployment }
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env
        value: [{ name: NROSS_CA_SECRET_FILE, value: /etc/nross-ca/secret }]
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: { name: ca-secret, mountPath: /etc/nross-ca, readOnly: true }
      - op: add
        path: /spec/template/spec/volumes/-
        value: { name: ca-secret, secret: { secretName: ca-secret, defaultMode: 288 } }
