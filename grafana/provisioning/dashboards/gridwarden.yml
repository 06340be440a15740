apiVersion: 1

providers:
  - name: gridwarden
    type: file
    options:
      path: /etc/grafana/dashboards
