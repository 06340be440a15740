global:
  scrape_interval: 5s

scrape_configs:
  - job_name: gridwarden
    # Each name resolves to every container of its service, however far that is scaled.
    dns_sd_configs:
      - names: [router, shard, study, alerter, gateway]
        type: A
        port: 7420
        refresh_interval: 5s
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: role
