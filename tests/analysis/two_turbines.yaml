# Two turbines, each with one service of 4 h, and one team. The boat takes an hour each way.
format: 1
name: Two turbines
currency: EUR
farm: {turbines: 2, life_years: 1, capacity_factor: 0.5, rated_power_kw: 1000}
site: {distance_km: 20, spacing_km: 1}
crew: {technicians: 2, shift_start_h: 7, shift_h: 12, jobs_per_shift: 1}
vessels:
  boat: {count: 1, passengers: 12, speed_km_h: 20, wave_limit_m: 1.5}
service:
  annual: {interval_h: 8760, duration_h: 4, technicians: 2, vessel: boat, parts_cost: 500}
finance: {price_per_mwh: 100}
