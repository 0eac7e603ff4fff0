apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/part]
labels:
  - pairs: { app.kubernetes.io/component: identity }
    includeSelectors: true
transformers: [../../base/naming]
