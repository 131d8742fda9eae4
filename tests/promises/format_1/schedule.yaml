# The case of Besnard (2013, chapter 6), for `omjax schedule summer-service` and its `--replay`.
# "assumed": not in the thesis.
format: 1
name: Summer service, 5 turbines of 3 MW
currency: EUR

farm:
  turbines: 5
  hub_height_m: 80            # assumed, as is the curve
  power_curve: {4: 77, 5: 190, 6: 353, 7: 581, 8: 886, 9: 1273, 10: 1710, 11: 2145, 12: 2544, 13: 2837, 14: 2965, 15: 2995, 16: 3000, 25: 3000}

site:
  distance_km: 10             # assumed
  # weather: hindcast.csv     # for the seasons beyond the forecast, and for --replay

schedule:
  today: 2026-06-01           # assumed
  # forecast: forecast.csv
  forecast_days: 7
  shift_h: 8                  # assumed, as are the next three
  access_h: 0.5
  overtime_h: 2
  overtime_cost: 500
  transport:                  # assumed
    boat: {cost_per_day: 1000, wave_limit_m: 1.5, wind_limit_m_s: 12}
    helicopter: {cost_per_day: 3000, wind_limit_m_s: 15}
  tasks:
    task_1: {duration_h: 4, deadline_day: 20}
    task_2: {duration_h: 3, deadline_day: 20}
    task_3: {duration_h: 4, deadline_day: 50}
    task_4: {duration_h: 3, deadline_day: 50}
  failures:                   # assumed
    pitch_alarm: {turbine: 2, repair_h: 4}
  replay:
    days: 60
    failures_per_year: 5
    repair_h: 4
    members: 10               # assumed, as are the errors
    wind_error_m_s: 1
    wave_error: 0.15

finance:
  price_per_mwh: 100          # assumed
