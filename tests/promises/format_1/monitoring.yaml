# The drive train of one 3 MW turbine, with and without condition monitoring (Besnard, Chalmers, 2013, section 4.2).
# The thesis gives the three values marked "published". All else is assumed, and nothing is fitted.
#   omjax evaluate drive-train --histories 100000
#   omjax sweep drive-train --vary condition_monitoring.components.gearbox.mean_life_years=4:30:53 --plot benefit.png
format: 1
name: Drive train of a 3 MW turbine
model: condition-monitoring
currency: EUR

condition_monitoring:
  investment: 100000          # published
  detection: 0.9              # published
  damage_share: 0.5           # published
  service_cost_per_year: 2000 # assumed
  life_years: 20              # assumed
  mean_power_kw: 1200         # assumed
  components:                 # assumed
    gearbox: {mean_life_years: 10, weibull_shape: 3.5, failure_cost: 400000, repair_h: 120, lead_time_h: 1000}
    generator: {mean_life_years: 20, weibull_shape: 2, failure_cost: 200000, repair_h: 72, lead_time_h: 700}
    main_bearing: {mean_life_years: 30, weibull_shape: 3, failure_cost: 300000, repair_h: 120, lead_time_h: 1000}

finance:                      # assumed
  price_per_mwh: 60
  discount_rate: 0.06
