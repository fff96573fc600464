-- Which branches stood at their limits, and how often?
SELECT network, branch, from_bus, to_bus, count(*) AS intervals_binding, max(limit_mw) AS limit_mw
FROM audit.branch_flow
WHERE is_binding
GROUP BY network, branch, from_bus, to_bus
ORDER BY network, intervals_binding DESC, branch;
