# The case study of Besnard (Chalmers, 2013, section 5.2), with its twelve organisations as alternatives.
# The thesis gives the farm's size and distance, the teams of three and the hours of work. All else is assumed.
# Its weather was that of Horns Rev, which is calmer than the built-in series. For the best number of teams in each:
#   omjax sweep besnard --vary crew.technicians=3:48:16 --vary vessels.ctv.count=1:4 --minimize total_cost
format: 1
name: Besnard's farm of 100 turbines
model: team-queue
currency: EUR

farm:
  turbines: 100
  hub_height_m: 90            # assumed
  efficiency: 0.9             # assumed
  power_curve: {3: 40, 4: 180, 5: 400, 6: 740, 7: 1190, 8: 1770, 9: 2520, 10: 3450, 11: 4560, 11.4: 5000, 25: 5000} # assumed: 5 MW

site:
  distance_km: 60
  base: {location: onshore, cost_per_year: 1500000}   # assumed cost
  # weather: {file: hindcast.csv, wind_height_m: 90}

crew:
  technicians: 24             # assumed: two full boats
  shift_h: 12                 # 8 h of work from the shore, and 11 h from a base offshore
  cost_per_year: 120000       # assumed: two people share each post
  extra_cost_per_year: 180000 # assumed

vessels:                      # assumed
  ctv: {count: 2, passengers: 12, speed_km_h: 37, transfer_h: 0.38, wave_limit_m: 2, day_rate: 3300}
  helicopter: {kind: helicopter, count: 0, passengers: 6, speed_km_h: 220, transfer_h: 0.25, wind_limit_m_s: 17, day_rate: 3300, hour_rate: 1000}

failures:                     # assumed. As in the thesis, replacements of large components are left out
  minor: {rate_per_year: 4, repair_h: 8, technicians: 3, vessel: ctv, backup: helicopter, parts_cost: 1000}
  major: {rate_per_year: 1, repair_h: 16, technicians: 3, vessel: ctv, parts_cost: 20000}

service:                      # assumed
  annual: {interval_h: 8760, duration_h: 40, technicians: 3, vessel: ctv, parts_cost: 10000, season_start_month: 3, season_end_month: 8}

finance:                      # assumed
  price_per_mwh: 150
  discount_rate: 0.07
  capex: 1750000000

alternatives:                 # Table 5-1, in its order. CTV1 has no gangway. Limits and prices assumed
  onshore_ctv1:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
  onshore_ctv2: {}
  onshore_ctv1_helicopter:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
    vessels.helicopter.count: 1
  onshore_ctv2_helicopter:
    vessels.helicopter.count: 1
  offshore_ctv1:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000}
  offshore_ctv2:
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000}
  offshore_ctv1_helicopter:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000}
    vessels.helicopter.count: 1
  offshore_ctv2_helicopter:
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000}
    vessels.helicopter.count: 1
  offshore_24h_ctv1:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000, shifts_per_day: 2}
  offshore_24h_ctv2:
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000, shifts_per_day: 2}
  offshore_24h_ctv1_helicopter:
    vessels.ctv: {wave_limit_m: 1.5, day_rate: 2500}
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000, shifts_per_day: 2}
    vessels.helicopter.count: 1
  offshore_24h_ctv2_helicopter:
    site.base: {location: offshore, distance_km: 4, cost_per_year: 3500000}
    crew: {cost_per_year: 160000, shifts_per_day: 2}
    vessels.helicopter.count: 1
