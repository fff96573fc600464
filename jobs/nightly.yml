# Picks up late and corrected data. Only intervals whose inputs have changed are computed again.
job: run
cron: "30 2 * * *"
timezone: UTC
look_back: all
reason: nightly look-back for late data
