# Each folder in parts/ adds its component label, and ../naming puts that in the place of every PART.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: PART
spec:
  replicas: 2
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app.kubernetes.io/name: nross }
  template:
    metadata:
      labels: { app.kubernetes.io/name: nross }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001 # A Secret's files belong to root, so they are read through their group.
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway # With one node left, two replicas on it are better than one.
          labelSelector:
            matchLabels: { app.kubernetes.io/name: nross }
          matchLabelKeys: [pod-template-hash] # Pods that a rollout is about to remove do not count.
      containers:
        - name: nross
          image: nross-access
          args: [serve, PART, --config, /etc/nross/config.json, --listen, 0.0.0.0]
          ports:
            - { name: health, containerPort: 8445 }
          startupProbe:
            httpGet: { path: /live, port: health }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /live, port: health }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /ready, port: health }
            periodSeconds: 5
            timeoutSeconds: 4
          lifecycle:
            preStop:
              sleep: { seconds: 5 } # Calls still arrive until every node has dropped the endpoint.
          resources:
            requests: { cpu: 100m, memory: 320Mi }
            limits: { memory: 768Mi } # None on CPU: throttling would delay access decisions.
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/nross, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: config
          secret: { secretName: PART, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: { sizeLimit: 64Mi }
