name: cache
# Spelled out by mistake.
replicas: two
