# The four designs of Table 5-6 in Cao (TU Delft, 2015): boats alone or with a helicopter, as first guessed or optimised.
# The farm is the `owez` example without its stock. That file marks each input that is assumed or fitted.
#   omjax sweep owez-access --minimize lcoe
format: 1
name: Egmond aan Zee, by boat or by helicopter too
model: storm-cycle
currency: EUR

farm: {turbines: 36, life_years: 20, hub_height_m: 70, efficiency: 0.877, power_curve: v90-3mw}

site:
  distance_km: 15
  wind: {weibull_scale_m_s: 9.6, weibull_shape: 2.31, height_m: 70, shear: 0.1}
  storms: {wave_height_m: 1.5, fraction: 0.6, weibull_scale_h: 19.5, weibull_shape: 0.65}

crew: {technicians: 18, shift_h: 12, shifts_per_day: 1, efficiency: 0.8, cost_per_year: 100000}

vessels:
  boat: {count: 2, passengers: 12, speed_km_h: 30, transfer_h: 0.25, wave_limit_m: 1.5, day_rate: 2000}
  jack_up:
    {hire: on_request, mobilisation_h: 60, mobilisation_cost: 100000, wave_limit_m: 1.5, day_rate: 50000,
     waiting_day_rate: 20000}
  helicopter: {kind: helicopter, count: 0, passengers: 6, speed_km_h: 180, accessibility: 0.98, hour_rate: 4000}

failures:
  lifting:
    {mtbf_h: 14600, diagnosis_h: 8, repair_h: 95, technicians: 3, vessel: jack_up, parts_cost: 210000}
  diagnosis:
    {mtbf_h: 6100, diagnosis_h: 1, repair_h: 5, technicians: 3, vessel: boat, backup: helicopter, parts_cost: 1100}
  minor:
    {mtbf_h: 13000, repair_h: 5, technicians: 3, vessel: boat, backup: helicopter, parts_cost: 1600}

service:
  routine: {interval_h: 4380, duration_h: 23, technicians: 3, vessel: boat, parts_cost: 1800}

finance:
  {price_per_mwh: 230, discount_rate: 0.0732, capex: 200000000, decommissioning: 20000000, fixed_cost_per_year: 3000000}

# The thesis does not give its optimised designs. The two here are omjax's own, from
#   omjax tune owez-access --alternative boats --minimize lcoe --require 'workload<=0.8' --vary crew.technicians=3:30
#     --vary crew.shifts_per_day=1:2 --vary vessels.boat.count=1:4 --vary vessels.jack_up.collection_h=0:2190
# and the same with --alternative combined. Both leave collection_h at 0.
alternatives:
  boats: {}
  boats_tuned:
    crew: {technicians: 7, shifts_per_day: 2}
    vessels.boat.count: 1
  combined:
    vessels.helicopter.count: 1
  combined_tuned:
    crew: {technicians: 6, shifts_per_day: 2}
    vessels.boat.count: 1
    vessels.helicopter.count: 1
