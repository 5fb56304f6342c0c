# Two services that share their limits.
name: web
replicas: 3
requests: &small {cpu: 0.5}
limits: *small
---
name: worker
replicas: 1
