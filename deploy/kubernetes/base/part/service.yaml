apiVersion: v1
kind: Service
metadata:
  name: PART
spec:
  selector: { app.kubernetes.io/name: nross }
  ports:
    - { name: https, port: 8443 }
---
# Its name resolves to every replica, ready or not, so Prometheus needs no right to the cluster's API.
apiVersion: v1
kind: Service
metadata:
  name: PART-metrics
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: nross }
  ports:
    - { name: health, port: 8445 }
