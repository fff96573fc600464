# Computes the hours that have just ended, for every network. See docs/scheduling.md.
job: run
cron: "10 * * * *"
timezone: UTC
look_back: 6h
