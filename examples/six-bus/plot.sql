-- Draws each bus's average and marginal rates against the load level, in lb/MWh as the paper does.
-- Each row is a line of SVG, and the column's name is the file's first line.
WITH point AS (
  SELECT r.bus, dense_rank() OVER (ORDER BY r.bus)::int - 1 AS panel, line.*,
         100 * s.demand_mw / max(s.demand_mw) OVER () AS load_percent
  FROM audit.bus_rate r
  JOIN audit.interval_summary s USING (network, interval_start)
  CROSS JOIN LATERAL (VALUES
    (0, 'average', '#0072b2', 'none', average_kg_per_mwh / 0.45359237),
    (1, 'traced marginal', '#d55e00', '7 4', traced_marginal_kg_per_mwh / 0.45359237),
    (2, 'system marginal', '#555555', '2 3', system_marginal_kg_per_mwh / 0.45359237)
  ) line (place, name, colour, dashes, lb_per_mwh)
  WHERE network = 'six'
), scale AS (
  SELECT least(0, floor(min(lb_per_mwh) / 1000) * 1000)::int AS low, (ceil(max(lb_per_mwh) / 1000) * 1000)::int AS high
  FROM point
), panel AS (
  SELECT DISTINCT panel, bus, 60 + panel % 3 * 280 AS x, 220 + panel / 3 * 220 AS y FROM point
)
SELECT svg AS "<!-- Six buses at 20% to 100% load -->" FROM (
  SELECT 0 AS layer, '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 870 480" font-family="sans-serif" font-size="12">' AS svg
  UNION ALL SELECT 1, '<rect width="870" height="480" fill="white"/><text x="15" y="25">lb CO2 per MWh, by load level</text>'
  UNION SELECT 2, format('<path d="M%s 21h30" stroke="%s" stroke-width="2" stroke-dasharray="%s"/><text x="%s" y="25">%s</text>',
                         380 + place * 160, colour, dashes, 416 + place * 160, name) FROM point
  UNION ALL SELECT 2, format('<text x="%s" y="%s" font-weight="bold">%s</text>', x, y - 162, xmltext)
  FROM panel, LATERAL (SELECT xmlelement(NAME tspan, 'Bus ' || bus)::text AS xmltext) escaped
  UNION ALL SELECT 2, format('<path d="M%1$s %2$sh220" stroke="#ddd"/><text x="%1$s" y="%2$s" dx="-6" dy="4" text-anchor="end">%3$s</text>',
                             x, y - 150 * (tick - low) / (high - low), tick)
  FROM panel, scale, generate_series(low, high, 1000) tick
  UNION ALL SELECT 2, format('<text x="%s" y="%s" text-anchor="middle">%s%%</text>', x + (tick - 20) * 2.75, y + 18, tick)
  FROM panel, generate_series(20, 100, 20) tick
  UNION ALL SELECT 3 + place, format('<polyline fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s" points="%s"/>', colour, dashes,
    string_agg(round(x + (load_percent - 20) * 2.75) || ',' || round(y - 150 * (lb_per_mwh - low) / (high - low)), ' ' ORDER BY load_percent))
  FROM point JOIN panel USING (panel), scale GROUP BY panel, place, colour, dashes
  UNION ALL SELECT 9, '</svg>'
) parts
ORDER BY layer, svg;
