apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/part]
labels:
  - pairs: { app.kubernetes.io/component: requests }
    includeSelectors: true
transformers: [../../base/naming]
