# Applied by itself, first: the Secrets and the migration need it, and deleting the parts must not take it away.
apiVersion: v1
kind: Namespace
metadata:
  name: nross
  labels:
    pod-security.kubernetes.io/enforce: restricted
