format: 1
name: Small farm
currency: EUR
farm: {turbines: 20, life_years: 2, capacity_factor: 0.4, rated_power_kw: 5000}
site: {distance_km: 30}
crew: {technicians: 8, cost_per_year: 80000}
vessels:
  ctv: {count: 2, passengers: 12, speed_km_h: 37, transfer_h: 0.25, wave_limit_m: 1.8, day_rate: 2000}
failures:
  minor: {rate_per_year: 6, repair_h: 6, technicians: 2, vessel: ctv, parts_cost: 1000}
  major: {rate_per_year: 0.8, repair_h: 24, technicians: 3, vessel: ctv, parts_cost: 30000}
service:
  annual: {interval_h: 8760, duration_h: 40, technicians: 2, vessel: ctv, parts_cost: 5000}
stock:
  interval_h: 730
  availability: 0.95
  parts:
    pump: {used_by: {major: 0.3}, price: 20000, lead_time_h: 1000, level: 1}
finance: {price_per_mwh: 90, discount_rate: 0.06, capex: 250000000, fixed_cost_per_year: 500000}
