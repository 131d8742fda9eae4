format: 1
model: simulation
farm:
  turbines: 4
  life_years: 3
  power_curve: nrel-12mw
  hub_height_m: 136
  layout: layout.csv
  types:
    large: {power_curve: iea-15mw, hub_height_m: 150, rated_power_kw: 15000, failure_factor: 1.2}
site:
  distance_km: 80
  port: {distance_km: 60, berths: 1, hours_per_day: 16, day_rate: 5000, cost_per_year: 100000}
crew: {technicians: 12, cost_per_year: 90000}
vessels:
  sov: {at_sea_h: 312, port_call_h: 24, technicians: 8, passengers: 50, speed_km_h: 27, wave_limit_m: 2.5, day_rate: 9000}
  daughter: {mother: sov, passengers: 8, speed_km_h: 33, wave_limit_m: 1.7}
  ctv:
    {hire: seasonal, season_start_month: 4, season_end_month: 9, helps: sov, passengers: 12, speed_km_h: 40,
     wave_limit_m: 1.5, sailing_wave_limit_m: 2, wind_limit_m_s: 15, sailing_wind_limit_m_s: 20}
  tugs: {hire: on_request, mobilisation_h: 168, day_rate: 60000, speed_km_h: 22, towing_speed_km_h: 6, wave_limit_m: 2}
failures:
  minor:
    {rate_per_year: 4, repair_h: 6, technicians: 2, vessel: sov, detection: 0.5, grace_h: 500,
     by_month: {12: 1.4, 1: 1.4}, by_age: {0: 1.5, 2: 1}}
  pump: {rate_per_year: 0.5, interval_h: 8760, repair_h: 8, technicians: 2, vessel: sov, applies_to: [large]}
  cable: {asset: array_cable, rate_per_year: 0.1, repair_h: 30, technicians: 3, vessel: sov}
  export: {asset: export_cable, rate_per_year: 0.1, repair_h: 30, technicians: 3, vessel: sov, power_loss: 0.5}
  gearbox: {rate_per_year: 0.5, location: port, mounting_h: 24, repair_h: 100, technicians: 0, vessel: tugs}
service:
  inspection: {asset: substation, interval_h: 8760, duration_h: 8, technicians: 2, vessel: ctv}
finance:
  price_per_mwh: 80
  price_by_year: prices.csv
  capex: 30000000
  inflation: 0.02
  price_indexation: 0.5
  warranty: {availability: 0.95, damages_per_point: 100000, years: 2, basis: energy, damages_are: received}
simulation: {histories: 4}
