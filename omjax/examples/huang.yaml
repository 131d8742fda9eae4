# The case study of Huang, Cao, Fu and Wei, "Modeling of Operational Availability of Offshore Wind Turbines".
# "assumed": the paper gives no value. "fitted": chosen to match one of its availabilities, which is then no check.
format: 1
name: Huang's farm of 50 turbines
model: vessel-queue
currency: EUR

farm:
  turbines: 50
  power_curve:                # assumed: 3 MW
    {4: 77, 5: 190, 6: 353, 7: 581, 8: 886, 9: 1273, 10: 1710, 11: 2145, 12: 2544,
     13: 2837, 14: 2965, 15: 2995, 16: 3000, 25: 3000}

site:
  distance_km: 15
  wind: {weibull_scale_m_s: 8.7}   # assumed
  access:
    clear_days: 0.881         # 23.2 days of fog and 20.2 of thunder in a year
    good_days: 0.8            # assumed
    closed_season_h: 1589     # fitted to its 0.9579 with no queue

crew:
  technicians: 24             # assumed: the paper has no limit on crews, and these man twelve boats
  shift_h: 12
  whole_days: true            # fitted to its 0.9935 with repairs alone: the paper states no such rule
  cost_per_year: 40000        # assumed

vessels:                      # one kind for each category; all but the counts assumed. Limits count with --weather
  small_boat: {count: 3, passengers: 2, speed_km_h: 30, wave_limit_m: 1.5, day_rate: 1000}
  supply_boat: {count: 1, passengers: 2, speed_km_h: 30, wave_limit_m: 1.5, day_rate: 2000}
  crane_barge: {count: 1, hire: on_request, day_rate: 20000}
  crane_ship: {count: 1, hire: on_request, day_rate: 80000}

failures:                     # the paper's categories 1 to 4; teams and parts costs assumed
  external_crane: {vessel: crane_ship, lead_time_h: 500, repair_h: 43, technicians: 2, parts_cost: 300000}
  built_up_crane: {vessel: crane_barge, lead_time_h: 160, repair_h: 53, technicians: 2, parts_cost: 100000}
  internal_crane: {vessel: supply_boat, lead_time_h: 48, repair_h: 12.4, technicians: 2, parts_cost: 10000}
  small_parts: {vessel: small_boat, lead_time_h: 8, repair_h: 5, technicians: 2, parts_cost: 1000}

components:                   # Tables 1 and 2
  shaft: {rate_per_year: 0.01, shares: {external_crane: 0.9, small_parts: 0.1}}
  brake: {rate_per_year: 0.05, shares: {internal_crane: 0.2, small_parts: 0.8}}
  generator: {rate_per_year: 0.13, shares: {built_up_crane: 0.3, internal_crane: 0.2, small_parts: 0.5}}
  parking_brake: {rate_per_year: 0.01, shares: {internal_crane: 1}}
  electrical: {rate_per_year: 0.27, shares: {built_up_crane: 0.02, internal_crane: 0.08, small_parts: 0.9}}
  blade:
    rate_per_year: 0.07
    shares: {external_crane: 0.01, built_up_crane: 0.59, internal_crane: 0.2, small_parts: 0.2}
  yaw: {rate_per_year: 0.2, shares: {external_crane: 0.01, internal_crane: 0.34, small_parts: 0.65}}
  pitch: {rate_per_year: 0.15, shares: {internal_crane: 0.5, small_parts: 0.5}}
  gearbox: {rate_per_year: 0.25, shares: {built_up_crane: 0.1, internal_crane: 0.05, small_parts: 0.85}}
  inverter: {rate_per_year: 0.2, shares: {internal_crane: 0.1, small_parts: 0.9}}
  control: {rate_per_year: 0.21, shares: {internal_crane: 0.5, small_parts: 0.5}}

finance:                      # assumed
  price_per_mwh: 110
  discount_rate: 0.07
  capex: 400000000
