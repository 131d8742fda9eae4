# One blade under three strategies (Besnard, Chalmers, 2013, section 4.3).
# The thesis gives the three values marked "published". All else is assumed, and nothing is fitted.
#   omjax tune blades --vary blade_inspection.interval_h=168:43800 --minimize life_cycle_cost
#   omjax evaluate blades --set blade_inspection.strategy=online
format: 1
name: One blade of an offshore turbine
model: blade-inspection
currency: EUR

blade_inspection:
  strategy: instrumented
  interval_h: 8760
  crack_rate_per_year: 0.01       # published
  crack_to_failure_years: 1       # published, and read as the whole time from crack to failure
  lightning_rate_per_year: 0.01   # published
  life_years: 25                  # assumed
  failure_cost: 400000            # assumed
  failure_h: 720                  # assumed
  mean_power_kw: 2000             # assumed
  visual:                         # assumed. The eye misses a minor crack
    inspection_cost: 200
    advanced: {detection: 0.8, repair_cost: 35000, repair_h: 48}
    major: {detection: 1, repair_cost: 350000, repair_h: 72}
  instrumented:                   # assumed: ultrasound or infrared
    inspection_cost: 400
    minor: {detection: 0.9, repair_cost: 3500, repair_h: 12}
    advanced: {detection: 1, repair_cost: 35000, repair_h: 48}
    major: {detection: 1, repair_cost: 350000, repair_h: 72}
  online:                         # assumed: fibre-optic sensors
    investment: 5000
    service_cost_per_year: 200
    inspection_cost: 400
    minor: {detection: 0.9, repair_cost: 3500, repair_h: 12}
    advanced: {detection: 1, repair_cost: 35000, repair_h: 48}
    major: {detection: 1, repair_cost: 350000, repair_h: 72}

finance:                          # assumed
  price_per_mwh: 60
  discount_rate: 0.06
