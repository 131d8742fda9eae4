# The floating reference farm of IEA Wind Task 49, rebuilt from the figures of NREL's WAVES library, with WOMBAT's
# working practices. Its failures are merged into classes. studies/new_farms.py adds the layout and the weather.
format: 1
name: IEA Wind Task 49
model: simulation
currency: EUR

farm: {turbines: 67, life_years: 20, power_curve: iea-15mw, hub_height_m: 100}
site:
  distance_km: 53
  port: {berths: 2, hours_per_day: 24, cost_per_year: 10_000_000}
# One team for each boat shares the cost of 60 people. The shift is 06 to 22, and then the voyage home.
crew: {technicians: 15, cost_per_year: 400_000, shift_start_h: 6, shift_h: 17.19, minimum_work_h: 0.5, unfinished_first: true}

vessels:                      # Assumed: transfers of 0.25 h
  ctv:
    {count: 3, passengers: 5, teams: 1, sails: shift_start, speed_km_h: 44.448, transfer_h: 0.25, day_rate: 4380,
     wave_limit_m: 1.5, wind_limit_m_s: 12}
  cable_ship: &hired
    {hire: on_request, count: 1, round_the_clock: true, mobilisation_h: 336, charter_h: 24, renews: false,
     finishes_job: true, speed_km_h: 22.224, transfer_h: 0.25,
     day_rate: 70_000, mobilisation_cost: 980_000, wave_limit_m: 3.5, wind_limit_m_s: 15}
  diving: {<<: *hired, count: 2, day_rate: 75_000, mobilisation_cost: 1_050_000, wave_limit_m: 2.5, wind_limit_m_s: 12}
  anchor_handler: {<<: *hired, day_rate: 55_000, mobilisation_cost: 770_000, wave_limit_m: 2, wind_limit_m_s: 20}
  tugs:
    {count: 2, round_the_clock: true, speed_km_h: 22.224, towing_speed_km_h: 5.556, wave_limit_m: 1.5,
     sailing_wave_limit_m: 3, wind_limit_m_s: 14}

failures:                     # Assumed: the priorities, by severity
  minor: &by_boat
    {rate_per_year: 3.1245, repair_h: 14.5, parts_cost: 1426, power_loss: 0, priority: 3,
     technicians: 5, vessel: ctv, stays_stopped: true}
  major: {<<: *by_boat, rate_per_year: 0.605, repair_h: 32.7, parts_cost: 6660, power_loss: 0.5, priority: 2}
  marine_growth: {<<: *by_boat, rate_per_year: 0.12, repair_h: 40, parts_cost: 1500}
  buoyancy: {<<: *by_boat, rate_per_year: 0.033, repair_h: 40, parts_cost: 100_000, power_loss: 1, priority: 1}
  substation_minor: {<<: *by_boat, asset: substation, rate_per_year: 0.2, repair_h: 12, parts_cost: 2000}
  substation_major:
    {<<: *by_boat, asset: substation, rate_per_year: 0.01, repair_h: 60, parts_cost: 100_000, power_loss: 0.5, priority: 2}
  replacement:
    {rate_per_year: 0.1, repair_h: 177.8, parts_cost: 90_236, technicians: 0, vessel: tugs, location: port, mounting_h: 120}
  mooring_repair:
    {rate_per_year: 0.03, repair_h: 240, parts_cost: 47_500, power_loss: 0.5, technicians: 0, vessel: anchor_handler,
     stays_stopped: true}
  mooring_replacement: {rate_per_year: 0.025, repair_h: 360, parts_cost: 323_500, technicians: 0, vessel: anchor_handler}
  array_replacement:
    {asset: array_cable, rate_per_year: 0.016, repair_h: 360, parts_cost: 220_000, technicians: 0, vessel: cable_ship}
  # WOMBAT takes no energy for a cable that keeps half its capacity, nor for work on one.
  array_repair: &partial
    {asset: array_cable, rate_per_year: 0.025, repair_h: 240, parts_cost: 30_000,
     technicians: 0, vessel: cable_ship, power_loss: 0.5, turbines_stopped: 0}
  export_repair: {<<: *partial, asset: export_cable, rate_per_year: 0.02, repair_h: 60}

service:                      # From each 1 April
  turbine: &yearly
    {interval_h: 8760, first_due_h: 2160, duration_h: 24, parts_cost: 1500, technicians: 5, vessel: ctv, stays_stopped: true}
  structure: {<<: *yearly, parts_cost: 600}
  substation: {<<: *yearly, asset: substation, parts_cost: 500}
  subsea: &by_divers {<<: *yearly, interval_h: 17520, duration_h: 6, parts_cost: 500, technicians: 0, vessel: diving}
  export_cable: {<<: *by_divers, asset: export_cable, duration_h: 12, turbines_stopped: 0}

finance:
  price_per_mwh: 100          # assumed
  fixed_cost_per_year: 53_800_000   # 53.53 for each kW: the base, its management, and owning the tugs
simulation: {first_year: 1999}
