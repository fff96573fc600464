SELECT interval_start, coalesce(status, 'missing') AS status, demand_mw * ${hours} AS energy_mwh,
       demand_emissions_kg, demand_emissions_kg / nullif(demand_mw * ${hours}, 0) AS average_kg_per_mwh,
       emissions_kg, revision, detail
FROM generate_series(timestamptz ${first_start}, ${last_start}, ${step}) interval_start
LEFT JOIN (SELECT * FROM audit.interval_summary
           WHERE ${in_month}) s USING (interval_start)
ORDER BY interval_start
