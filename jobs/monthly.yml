# Writes last month's report to reports/NETWORK/MONTH. By the 3rd the month has ended everywhere.
job: report
cron: "0 6 3 * *"
timezone: UTC
out: reports
units: kg
publish: false
