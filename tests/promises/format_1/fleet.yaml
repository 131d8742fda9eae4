# The Rampion case of Li et al. (2016), for `omjax fleet rampion`.
# "recovered": worked back from the hours in their Figure 5. "assumed" and "fitted": not in the paper.
format: 1
name: Rampion, 116 turbines of 3.45 MW
currency: GBP

farm:
  turbines: 116
  rated_power_kw: 3450
  capacity_factor: 0.4        # assumed

site:
  distance_km: 16.9

fleet:
  turbines_per_substation: 58 # recovered
  array_cable_km: 1.207       # 140 km in all
  export_cable_km: 23

  technicians:
    turbine: {cost_per_year: 48000, shift_h: 10, days_per_year: 180}
    foundation: {cost_per_year: 45000, shift_h: 10, days_per_year: 180, training: [underwater work]}
    electrical: {cost_per_year: 48000, shift_h: 10, days_per_year: 180}
    offshore: {cost_per_year: 58000, shift_h: 12, days_per_year: 180, offshore: true}

  # The paper heads its speeds as miles an hour, but its hours come from taking them as km/h.
  # All weather limits and preparation times are assumed. The limits count only with a weather file.
  vessels:
    transfer:
      lease_cost: 182500
      hour_rate: 30
      speed_km_h: 40
      passengers: 12
      shift_h: 10
      workable_days: 250      # fitted: 239 to 254 give the published numbers of these boats
      wave_limit_m: 1.5
    crane:
      lease_cost: 90000
      lease_days: 30
      hour_rate: 2000
      speed_km_h: 25
      passengers: 12
      shift_h: 24             # assumed
      workable_days: 30       # assumed
      preparation_h: 48
      wave_limit_m: 2
    jack_up:
      lease_cost: 102000
      lease_days: 30
      hour_rate: 1600
      speed_km_h: 20
      passengers: 12
      shift_h: 24             # assumed
      workable_days: 30       # assumed
      preparation_h: 168
      wave_limit_m: 2.5
    helicopter:
      kind: helicopter
      lease_cost: 875000
      hour_rate: 1000
      speed_km_h: 220
      passengers: 3
      shift_h: 10
      workable_days: 330      # assumed
      wind_limit_m_s: 18
    daughter:
      kind: daughter
      lease_cost: 0
      hour_rate: 120
      speed_km_h: 30
      distance_km: 2          # assumed
      passengers: 3
      shift_h: 12
      workable_days: 250      # assumed
      wave_limit_m: 1.5

  mother_ship:
    cost_per_year: 6570000
    berths: 12
    daughters: 4              # assumed

  # Teams, hours of work and teams to a vessel are recovered. Logistics times are assumed.
  categories:
    turbine_service: {kind: preventive, rate_per_year: 1, work_h: 8, team: 2, teams_per_vessel: 4, technicians: [turbine, offshore], vessels: [transfer, daughter]}
    substation_service: {kind: preventive, asset: substation, rate_per_year: 1, work_h: 8, team: 3, teams_per_vessel: 4, technicians: [electrical], vessels: [transfer]}
    foundation_service: {kind: preventive, asset: foundation, rate_per_year: 0.5, work_h: 8, team: 3, teams_per_vessel: 4, technicians: [foundation], vessels: [transfer]}
    cable_service: {kind: preventive, asset: cable, rate_per_year: 0.25, work_h: 60, team: 3, technicians: [electrical], vessels: [transfer]}
    repair:
      rate_per_year: 4.275
      other_rates:
        low: {rate_per_year: 1.92, probability: 0.25}
        high: {rate_per_year: 7.125, probability: 0.25}
      work_h: 8
      team: 2
      logistics_h: 8
      technicians: [turbine, offshore]
      vessels: [transfer, helicopter, daughter]
    minor_replacement:
      rate_per_year: 0.04
      other_rates:
        low: {rate_per_year: 0.02, probability: 0.15}
        high: {rate_per_year: 0.12, probability: 0.15}
      work_h: 24
      team: 4
      logistics_h: 168
      technicians: [turbine, offshore]
      vessels: [crane]
    major_replacement:
      rate_per_year: 0.08
      other_rates:
        low: {rate_per_year: 0.03, probability: 0.15}
        high: {rate_per_year: 0.24, probability: 0.15}
      work_h: 48
      team: 5
      logistics_h: 504
      technicians: [turbine, offshore]
      vessels: [jack_up]
    substation_repair:        # the rates of Figure 4, which Figure 5 bears out, and not those of the table
      asset: substation
      rate_per_year: 0.25
      other_rates:
        low: {rate_per_year: 0.008, probability: 0.25}
        high: {rate_per_year: 0.75, probability: 0.25}
      work_h: 8
      team: 3
      logistics_h: 48
      technicians: [electrical]
      vessels: [transfer, helicopter]
    cable_repair:
      asset: cable
      rate_per_year: 0.32
      other_rates:
        low: {rate_per_year: 0.11, probability: 0.25}
        high: {rate_per_year: 0.96, probability: 0.25}
      work_h: 8
      team: 3
      logistics_h: 48
      technicians: [electrical]
      vessels: [transfer]

finance:
  price_per_mwh: 100          # assumed
