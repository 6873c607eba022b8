# Members find each other here.
apiVersion: v1
kind: Service
metadata:
  name: uncorded-peers
spec:
  clusterIP: None
  # A member is not ready until it has heard from its peers, so they must be listed before that.
  publishNotReadyAddresses: true
  selector: { app: uncorded }
  ports:
    - { name: http, port: 8199, protocol: TCP }
    - { name: swim, port: 8199, protocol: UDP }
---
# Clients call the HTTP API here, and reach only members that are ready.
apiVersion: v1
kind: Service
metadata:
  name: uncorded
spec:
  selector: { app: uncorded }
  ports:
    - { name: http, port: 8199, protocol: TCP }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: uncorded
spec:
  replicas: 3
  # The data is in memory, so an old member stops only once a new one is ready, and has it all.
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  minReadySeconds: 5
  selector:
    matchLabels: { app: uncorded }
  template:
    metadata:
      labels: { app: uncorded }
    spec:
      # The preStop pause takes 5 s, and closing at most 12 s, or 40 s with a disk.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: uncorded }
      containers:
        - name: uncorded
          image: uncorded:0.2.0
          env:
            - name: UNCORDED_ADVERTISE
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            # With voters, seats then keep to different nodes.
            - name: NODE_NAME
              valueFrom:
                fieldRef: { fieldPath: spec.nodeName }
            - name: UNCORDED_TAGS
              value: host=$(NODE_NAME)
            - name: UNCORDED_DISCOVERY
              value: dns:name=uncorded-peers
            # A network policy may block a new pod for a while. It must not conclude that it is alone.
            - name: UNCORDED_WAIT_FOR_SEEDS
              value: "true"
            # Every pod holds all the data, so all would reach the memory limit together.
            - name: UNCORDED_LIMITS
              value: maxBytes=128MiB
            # The README makes this Secret. A pod does not start without it.
            - name: UNCORDED_SECRET
              valueFrom:
                secretKeyRef: { name: uncorded, key: secret }
            - name: UNCORDED_TOKEN
              valueFrom:
                secretKeyRef: { name: uncorded, key: token }
          ports:
            - { name: http, containerPort: 8199, protocol: TCP }
            - { name: swim, containerPort: 8199, protocol: UDP }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
          # A restart loses this member's copy, so it is for a process that has hung for a minute.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # The Service needs a moment to stop sending requests to a pod that is being deleted.
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: 100m, memory: 512Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
# Draining nodes takes one member at a time, so that it has an heir.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: uncorded
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: uncorded }
---
# The HTTP API is not encrypted, so only members and clients may reach the port.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: uncorded
spec:
  podSelector:
    matchLabels: { app: uncorded }
  ingress:
    - from:
        - podSelector:
            matchLabels: { app: uncorded }
        - podSelector:
            matchLabels: { uncorded-client: "true" }
      ports:
        - { port: 8199, protocol: TCP }
        - { port: 8199, protocol: UDP }
