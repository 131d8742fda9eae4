# The reference farm of IEA Wind Task 26, with the inputs that NREL ships with WOMBAT 0.13.5.
# "assumed": WOMBAT does not model it. Its fixed costs other than labour are left out.
format: 1
name: IEA Task 26, 100 turbines of 4 MW
model: simulation
currency: EUR

farm:
  turbines: 100
  life_years: 20
  hub_height_m: 90            # assumed, as is the same height for the wind
  power_curve:
    {2: 0, 3: 42, 4: 187, 5: 403, 6: 709, 7: 1127, 8: 1675, 9: 2372, 10: 3122, 11: 3799, 12: 4000, 25: 4000}

site:
  distance_km: 30             # assumed

crew:
  technicians: 30             # assumed; they cost the 3 million a year that WOMBAT has for labour
  shift_h: 11
  cost_per_year: 100000

vessels:                      # seats assumed
  ctv: {count: 2, passengers: 12, speed_km_h: 40.74, transfer_h: 0.25, wave_limit_m: 2, wind_limit_m_s: 16, day_rate: 3500}
  remote: {round_the_clock: true}
  jack_up:
    {hire: on_request, count: 1, round_the_clock: true, request_threshold: 3, renews: false, mobilisation_h: 1440,
     mobilisation_cost: 500000, charter_h: 480, wave_limit_m: 2, wind_limit_m_s: 10, day_rate: 140000}
  diving:
    {hire: on_request, count: 1, renews: false, mobilisation_h: 360, mobilisation_cost: 225000, charter_h: 96,
     wave_limit_m: 2, day_rate: 75000}
  cable_layer:
    {hire: on_request, count: 1, renews: false, mobilisation_h: 720, mobilisation_cost: 550000, charter_h: 240,
     wave_limit_m: 1, day_rate: 100000}

failures:                     # team sizes assumed; vessels on request bring their own
  transformer_small: {units: 2, turbines_stopped: 100, rate_per_year: 0.45, repair_h: 8, technicians: 3, vessel: ctv, parts_cost: 5000}
  transformer_large: {units: 2, turbines_stopped: 100, rate_per_year: 0.05, repair_h: 48, technicians: 4, vessel: ctv, parts_cost: 250000}
  remote_reset: {rate_per_year: 7, repair_h: 2, technicians: 0, vessel: remote}
  manual_reset: {rate_per_year: 5, repair_h: 3, technicians: 2, vessel: ctv, parts_cost: 238}
  minor: {rate_per_year: 3, repair_h: 7.5, technicians: 3, vessel: ctv, parts_cost: 5279}
  major: {rate_per_year: 0.3, repair_h: 29.5, technicians: 4, vessel: ctv, parts_cost: 29230}
  replacement: {rate_per_year: 0.11, repair_h: 41.5, technicians: 0, vessel: jack_up, parts_cost: 441373}
  scour: {rate_per_year: 0.023, repair_h: 8, technicians: 0, vessel: diving, parts_cost: 5000}
  array_cable:                # in strings of six, a cable has 3.5 turbines behind it on average
    {units: 100, turbines_stopped: 3.5, rate_per_year: 0.0004, repair_h: 32, technicians: 0, vessel: cable_layer, parts_cost: 350000}
  export_cable: {units: 1, rate_per_year: 0.5, repair_h: 32, technicians: 0, vessel: cable_layer, parts_cost: 400000}

service:
  substation: {units: 1, interval_h: 2184, duration_h: 3, technicians: 3, vessel: ctv, parts_cost: 500}
  annual: {interval_h: 8760, duration_h: 50, technicians: 3, vessel: ctv, parts_cost: 4385}
  structure: {interval_h: 8760, duration_h: 4, technicians: 2, vessel: ctv}

finance:
  price_per_mwh: 100          # assumed
