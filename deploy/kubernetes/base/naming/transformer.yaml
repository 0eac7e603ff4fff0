# Parts call each other at https://NAME:8443, so a Service has the part's bare name, without prefix or suffix.
apiVersion: builtin
kind: ReplacementTransformer
metadata:
  name: naming
replacements:
  - source:
      kind: Deployment
      fieldPath: metadata.labels.[app.kubernetes.io/component]
    targets:
      - select: { kind: Deployment }
        fieldPaths:
          - spec.template.spec.containers.0.args.1
          - spec.template.spec.volumes.[name=config].secret.secretName
      - select: { name: PART }
        fieldPaths: [metadata.name]
      - select: { name: PART-metrics }
        fieldPaths: [metadata.name]
        options: { delimiter: '-', index: 0 }
