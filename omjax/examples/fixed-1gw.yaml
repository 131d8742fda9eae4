# A fixed-bottom farm of 1,005 MW. The sources of its inputs are:
#   Task 49   the floating reference farm of IEA Wind Task 49, as NREL's WAVES library has it
#   Review    NREL's Cost of Wind Energy Review, as WOMBAT 0.13 has it, with a dollar taken as 0.9 euros
#   Task 26   the reference farm of IEA Wind Task 26 (Smart et al. 2016), at second hand
#   BVG       BVG Associates' Guide to a Floating Offshore Wind Farm, with a pound taken as 1.17 euros
# All else is marked "assumed". The built-in North Sea weather stands in until you give your own.
#   omjax evaluate FILE                          availability, costs, NPV and IRR
#   omjax sweep FILE --minimize total_cost       the alternatives at the end of the file, ranked
#   omjax cashflow FILE --plot cash.png
#   omjax map FILE --plot map.png
format: 1
name: Fixed-bottom farm, 67 turbines of 15 MW
model: simulation
currency: EUR

site:
  distance_km: 100
  # weather: {file: hindcast.csv, wind_height_m: 100}

crew:                           # Task 49 pays 60 people 100,000 each for 67 turbines. Assumed: half are on duty at a time
  technicians: 30
  cost_per_year: 200_000
  shift_h: 12                   # Review
  shift_start_h: 7              # Review

vessels:
  sov:                          # BVG: the stay, berths, speed and rate. ESVAGT: the gangway's limit and the transfer
    {count: 1, at_sea_h: 312, port_call_h: 24, passengers: 50, speed_km_h: 27.8, transfer_h: 0.25,
     wave_limit_m: 2.5, day_rate: 35_000}
  jack_up:                      # Task 49's, in euros. Assumed: 3 h to jack up, and then that only the wind stops work
    {hire: on_request, round_the_clock: true, mobilisation_h: 504, mobilisation_cost: 318_000, charter_h: 480,
     day_rate: 284_000, speed_km_h: 20, transfer_h: 3, sailing_wave_limit_m: 2, wind_limit_m_s: 10}
  cable_ship:                   # Task 49
    {hire: on_request, round_the_clock: true, mobilisation_h: 336, mobilisation_cost: 980_000, day_rate: 70_000,
     speed_km_h: 22.2, sailing_wave_limit_m: 4, wave_limit_m: 3.5, wind_limit_m_s: 15}

# Task 49, but for the resets and the sizes of the teams, which are from Task 26. Hired vessels bring their own crews.
# The costs of parts are as published, and low for large turbines. Replace them with your own.
failures:
  reset: {rate_per_year: 5, repair_h: 3, technicians: 2, vessel: sov, parts_cost: 238}
  substation: {asset: substation, rate_per_year: 0.2, repair_h: 12, technicians: 3, vessel: sov, parts_cost: 2000, power_loss: 0}
  major: {rate_per_year: 0.605, repair_h: 32.7, technicians: 4, vessel: sov, parts_cost: 6660, power_loss: 0.5}
  minor: {rate_per_year: 3.1245, repair_h: 14.5, technicians: 3, vessel: sov, parts_cost: 1426, power_loss: 0}
  replacement:
    {rate_per_year: 0.1, repair_h: 177.8, technicians: 0, vessel: jack_up, parts_cost: 90_236}
  export_cable:
    {asset: export_cable, rate_per_year: 0.02, repair_h: 60, technicians: 0, vessel: cable_ship, parts_cost: 30_000,
     power_loss: 0.5, priority: 1}
  array_replacement:
    {asset: array_cable, rate_per_year: 0.016, repair_h: 360, technicians: 0, vessel: cable_ship, parts_cost: 220_000}
  array_repair:
    {asset: array_cable, rate_per_year: 0.025, repair_h: 240, technicians: 0, vessel: cable_ship, parts_cost: 30_000,
     power_loss: 0.5}

service:                        # Task 49: turbine and structure together, from April. Assumed: the season's end
  annual:
    {interval_h: 8760, duration_h: 48, technicians: 3, vessel: sov, parts_cost: 2100,
     season_start_month: 4, season_end_month: 10}
  inspection:
    {asset: substation, interval_h: 8760, duration_h: 24, technicians: 3, vessel: sov, parts_cost: 500,
     season_start_month: 4, season_end_month: 10, priority: 2}

finance:
  fixed_cost_per_year: 22_930_000    # For each kW, Task 49's 9.95 for the base and management, and the Review's insurance
  capex: 3_316_000_000    # assumed, as is all below
  decommissioning: 201_000_000
  price_per_mwh: 75
  discount_rate: 0.05
  inflation: 0.02
  warranty: {availability: 0.95, damages_per_point: 3_015_000, years: 5}

alternatives:
  as_planned: {}
  boats:                        # Boats from port in place of the ship. Task 26. BVG: the seats. Review: the transfer
    vessels.sov: null
    vessels.ctv:
      {count: 4, passengers: 12, speed_km_h: 40.7, transfer_h: 0.25, wave_limit_m: 2, wind_limit_m_s: 16, day_rate: 3500}
    failures.reset.vessel: ctv
    failures.minor.vessel: ctv
    failures.major.vessel: ctv
    failures.substation.vessel: ctv
    service.annual.vessel: ctv
    service.inspection.vessel: ctv
  daughter_craft:               # Seats, speed and limit of the Grace Darling, by Baird Maritime. Assumed: all else
    vessels.daughter:
      {mother: sov, count: 1, passengers: 12, speed_km_h: 33.3, transfer_h: 0.25, wave_limit_m: 1.7, day_rate: 1500}
  jack_up_by_season:            # Assumed: at the same rate, whether it has work or not
    vessels.jack_up: {hire: seasonal, season_start_month: 5, season_end_month: 7, mobilisation_h: null, charter_h: null}

farm:
  turbines: 67
  life_years: 25                # assumed
  power_curve: iea-15mw
  hub_height_m: 150             # assumed
  efficiency: 0.88              # assumed, for wakes and cables
  layout:                       # assumed. Put the path of your own table here, or remove it to vary farm.turbines
    OSS: {x_m: 0, y_m: 4200, type: substation}
    A1: {x_m: 1680, y_m: 0, feeds: OSS}
    A2: {x_m: 3360, y_m: 0, feeds: A1}
    A3: {x_m: 5040, y_m: 0, feeds: A2}
    A4: {x_m: 6720, y_m: 0, feeds: A3}
    A5: {x_m: 8400, y_m: 0, feeds: A4}
    A6: {x_m: 10080, y_m: 0, feeds: A5}
    B1: {x_m: -1680, y_m: 0, feeds: OSS}
    B2: {x_m: -3360, y_m: 0, feeds: B1}
    B3: {x_m: -5040, y_m: 0, feeds: B2}
    B4: {x_m: -6720, y_m: 0, feeds: B3}
    B5: {x_m: -8400, y_m: 0, feeds: B4}
    B6: {x_m: -10080, y_m: 0, feeds: B5}
    C1: {x_m: 1680, y_m: 1680, feeds: OSS}
    C2: {x_m: 3360, y_m: 1680, feeds: C1}
    C3: {x_m: 5040, y_m: 1680, feeds: C2}
    C4: {x_m: 6720, y_m: 1680, feeds: C3}
    C5: {x_m: 8400, y_m: 1680, feeds: C4}
    C6: {x_m: 10080, y_m: 1680, feeds: C5}
    D1: {x_m: -1680, y_m: 1680, feeds: OSS}
    D2: {x_m: -3360, y_m: 1680, feeds: D1}
    D3: {x_m: -5040, y_m: 1680, feeds: D2}
    D4: {x_m: -6720, y_m: 1680, feeds: D3}
    D5: {x_m: -8400, y_m: 1680, feeds: D4}
    D6: {x_m: -10080, y_m: 1680, feeds: D5}
    E1: {x_m: 1680, y_m: 3360, feeds: OSS}
    E2: {x_m: 3360, y_m: 3360, feeds: E1}
    E3: {x_m: 5040, y_m: 3360, feeds: E2}
    E4: {x_m: 6720, y_m: 3360, feeds: E3}
    E5: {x_m: 8400, y_m: 3360, feeds: E4}
    E6: {x_m: 10080, y_m: 3360, feeds: E5}
    F1: {x_m: -1680, y_m: 3360, feeds: OSS}
    F2: {x_m: -3360, y_m: 3360, feeds: F1}
    F3: {x_m: -5040, y_m: 3360, feeds: F2}
    F4: {x_m: -6720, y_m: 3360, feeds: F3}
    F5: {x_m: -8400, y_m: 3360, feeds: F4}
    F6: {x_m: -10080, y_m: 3360, feeds: F5}
    G1: {x_m: 1680, y_m: 5040, feeds: OSS}
    G2: {x_m: 3360, y_m: 5040, feeds: G1}
    G3: {x_m: 5040, y_m: 5040, feeds: G2}
    G4: {x_m: 6720, y_m: 5040, feeds: G3}
    G5: {x_m: 8400, y_m: 5040, feeds: G4}
    G6: {x_m: 10080, y_m: 5040, feeds: G5}
    H1: {x_m: -1680, y_m: 5040, feeds: OSS}
    H2: {x_m: -3360, y_m: 5040, feeds: H1}
    H3: {x_m: -5040, y_m: 5040, feeds: H2}
    H4: {x_m: -6720, y_m: 5040, feeds: H3}
    H5: {x_m: -8400, y_m: 5040, feeds: H4}
    I1: {x_m: 1680, y_m: 6720, feeds: OSS}
    I2: {x_m: 3360, y_m: 6720, feeds: I1}
    I3: {x_m: 5040, y_m: 6720, feeds: I2}
    I4: {x_m: 6720, y_m: 6720, feeds: I3}
    I5: {x_m: 8400, y_m: 6720, feeds: I4}
    J1: {x_m: -1680, y_m: 6720, feeds: OSS}
    J2: {x_m: -3360, y_m: 6720, feeds: J1}
    J3: {x_m: -5040, y_m: 6720, feeds: J2}
    J4: {x_m: -6720, y_m: 6720, feeds: J3}
    J5: {x_m: -8400, y_m: 6720, feeds: J4}
    K1: {x_m: 1680, y_m: 8400, feeds: OSS}
    K2: {x_m: 3360, y_m: 8400, feeds: K1}
    K3: {x_m: 5040, y_m: 8400, feeds: K2}
    K4: {x_m: 6720, y_m: 8400, feeds: K3}
    K5: {x_m: 8400, y_m: 8400, feeds: K4}
    L1: {x_m: -1680, y_m: 8400, feeds: OSS}
    L2: {x_m: -3360, y_m: 8400, feeds: L1}
    L3: {x_m: -5040, y_m: 8400, feeds: L2}
    L4: {x_m: -6720, y_m: 8400, feeds: L3}
    L5: {x_m: -8400, y_m: 8400, feeds: L4}
