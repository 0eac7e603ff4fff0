apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: PART
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow # Otherwise an outage of PostgreSQL would keep nodes from draining.
  selector:
    matchLabels: { app.kubernetes.io/name: nross }
