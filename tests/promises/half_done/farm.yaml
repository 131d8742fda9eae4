format: 1
name: Four turbines
model: simulation
currency: EUR
farm:
  turbines: 4
  life_years: 1
  hub_height_m: 90
  power_curve: {4: 100, 12: 3000, 25: 3000}
site:
  distance_km: 20
  wind: {weibull_scale_m_s: 9.6, weibull_shape: 2.3, height_m: 90}
crew: {technicians: 4, shift_h: 12, cost_per_year: 80000}
vessels:
  boat: {count: 1, passengers: 12, speed_km_h: 35, wave_limit_m: 1.5, day_rate: 1750}
failures:
  minor: {rate_per_year: 6, technicians: 2, vessel: boat, parts_cost: 1000, repair_h: 7.5}
finance: {price_per_mwh: 90, discount_rate: 0.07, capex: 30000000}
simulation: {histories: 4}
