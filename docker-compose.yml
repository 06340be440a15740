# GRIDWARDEN_TOKENS=operator:… docker compose up --build --scale shard=3 --scale study=2
# docs/guides/administrator.md explains it. Every published port is on loopback.

x-role: &role
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on:
    kafka: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:7420/readyz').then((r) => process.exit(r.ok ? 0 : 1))"
    interval: 5s
    timeout: 5s
    start_period: 120s
    retries: 6

x-probe: &probe
  interval: 5s
  timeout: 10s
  retries: 24

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
    healthcheck:
      <<: *probe
      test: /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server kafka:19092 > /dev/null

  redis:
    image: redis:7.4-alpine
    restart: unless-stopped
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    volumes: ['redis:/data']
    healthcheck:
      <<: *probe
      test: redis-cli ping | grep -q PONG

  router:
    <<: *role
    command: >-
      serve --role router --kafka kafka:19092 --redis redis://redis --host 0.0.0.0 --port 7420
      --partitions ${PARTITIONS:-8} --grid ${GRID:-/app/demo-grid.json}
    volumes: ['${GRID_DIR:-.}:/grids:ro']

  shard:
    <<: *role
    command: >-
      serve --role shard --kafka kafka:19092 --redis redis://redis --host 0.0.0.0 --port 7420
      --partitions ${PARTITIONS:-8}

  study:
    <<: *role
    command: >-
      serve --role study --kafka kafka:19092 --redis redis://redis --host 0.0.0.0 --port 7420
      --partitions ${PARTITIONS:-8}

  alerter:
    <<: *role
    command: >-
      serve --role alerter --kafka kafka:19092 --redis redis://redis --host 0.0.0.0 --port 7420
      --partitions ${PARTITIONS:-8}

  gateway:
    <<: *role
    command: >-
      serve --role gateway --kafka kafka:19092 --redis redis://redis --host 0.0.0.0 --port 7420
      --partitions ${PARTITIONS:-8}
    ports: ['127.0.0.1:7420:7420']
    environment:
      GRIDWARDEN_TOKENS: ${GRIDWARDEN_TOKENS:?set it to ROLE:TOKEN, as docs/guides/administrator.md shows}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ['127.0.0.1:9090:9090']
    volumes:
      - ./grafana/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus
    healthcheck:
      <<: *probe
      test: wget -q -O /dev/null http://127.0.0.1:9090/-/ready

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ['127.0.0.1:3000:3000']
    depends_on:
      prometheus: { condition: service_healthy }
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/grid.json
    healthcheck:
      <<: *probe
      test: wget -q -O /dev/null http://127.0.0.1:3000/api/health

volumes:
  kafka:
  redis:
  prometheus:
