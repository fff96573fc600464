-- Does what the generators emitted equal what is traced to demand, losses and charging?
SELECT s.network, s.month, g.generated_kg, b.demand_kg, s.loss_emissions_kg, s.charging_emissions_kg,
       round((g.generated_kg - b.demand_kg - s.loss_emissions_kg - s.charging_emissions_kg)::numeric, 1)
         AS unexplained_kg
FROM audit.monthly_summary s
JOIN (SELECT network, month, sum(emissions_kg) AS generated_kg
      FROM audit.monthly_generator GROUP BY network, month) g USING (network, month)
JOIN (SELECT network, month, sum(emissions_kg) AS demand_kg
      FROM audit.monthly_bus GROUP BY network, month) b USING (network, month)
ORDER BY network, month;
