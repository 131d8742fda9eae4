# Offshore Windpark Egmond aan Zee in 2010, after Cao (TU Delft, 2015).
# "assumed": the thesis gives no value. "fitted": chosen to match its results for 2009.
format: 1
name: Egmond aan Zee
model: storm-cycle
currency: EUR

farm:
  turbines: 36
  life_years: 20
  hub_height_m: 70            # assumed
  efficiency: 0.877           # wakes and cables; fitted to the published energy
  power_curve: {4: 77, 5: 190, 6: 353, 7: 581, 8: 886, 9: 1273, 10: 1710, 11: 2145, 12: 2544, 13: 2837, 14: 2965, 15: 2995, 16: 3000, 25: 3000} # wind speed in m/s: power in kW. A CSV file's path works too

site:
  distance_km: 15
  wind: {weibull_scale_m_s: 9.6, weibull_shape: 2.31, height_m: 70, shear: 0.1}
  storms: {wave_height_m: 1.5, fraction: 0.6, weibull_scale_h: 19.5, weibull_shape: 0.65}

crew:
  technicians: 15             # on duty in a shift, as six crews of three; assumed
  shift_h: 12                 # assumed
  shifts_per_day: 1           # assumed
  efficiency: 0.8             # share of the time on the turbine that is work; fitted
  cost_per_year: 100000       # per technician; assumed

vessels:                      # speeds and prices assumed, except the helicopter's
  boat:
    count: 2
    passengers: 12
    speed_km_h: 30
    transfer_h: 0.25
    wave_limit_m: 1.5
    day_rate: 2000
  jack_up:
    hire: on_request
    mobilisation_h: 60        # fitted
    mobilisation_cost: 100000
    wave_limit_m: 1.5
    day_rate: 80000
  helicopter:
    kind: helicopter
    count: 0                  # 1 gives combined access
    passengers: 6
    speed_km_h: 180
    accessibility: 0.98
    hour_rate: 4000

failures:                     # parts costs assumed
  lifting: {mtbf_h: 14600, diagnosis_h: 8, repair_h: 95, technicians: 3, vessel: jack_up, parts_cost: 210000}
  diagnosis: {mtbf_h: 6100, diagnosis_h: 1, repair_h: 5, technicians: 3, vessel: boat, backup: helicopter, parts_cost: 1100}
  minor: {mtbf_h: 13000, repair_h: 5, technicians: 3, vessel: boat, backup: helicopter, parts_cost: 1600}
  proactive: {rate_per_year: 0, repair_h: 95, technicians: 3, vessel: jack_up, parts_cost: 210000} # 1.168 a year during the replacement campaign of 2009

service:
  routine: {interval_h: 4380, duration_h: 23, technicians: 3, vessel: boat, parts_cost: 1800}

stock:
  method: poisson             # "normal" is the thesis's approximation
  interval_h: 730
  availability: 0.999
  holding_rate: 0.1           # of a part's price, a year
  order_cost: 5000            # assumed
  parts:
    gearbox: {mtbf_h: 48670, price: 200000, lead_time_h: 1680, variation: 0.33}
    generator: {mtbf_h: 48670, price: 100000, lead_time_h: 1680, variation: 0.33}
    blade: {mtbf_h: 36500, price: 100000, lead_time_h: 2520, variation: 0.33}
    emc_filter: {mtbf_h: 182000, price: 1800, lead_time_h: 168, variation: 0.33}
    anemometer: {mtbf_h: 57000, price: 1800, lead_time_h: 0, variation: 0.33}

finance:                      # assumed, except the rate
  price_per_mwh: 100
  discount_rate: 0.0732       # real: 10% interest and 2.5% inflation
  capex: 200000000
  decommissioning: 20000000
  fixed_cost_per_year: 3000000
uncertainty:
  farm.failure_factor: lognormal(1, 0.3)
