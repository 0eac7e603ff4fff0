apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/part]
labels:
  - pairs: { app.kubernetes.io/component: worker }
    includeSelectors: true
transformers: [../../base/naming]
patches:
  # Nobody calls the worker.
  - patch: |
      $patch: delete
      apiVersion: v1
      kind: Service
      metadata: { name: PART }
