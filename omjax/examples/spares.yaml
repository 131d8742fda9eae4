# A farm of today's size, and the spare parts that it holds.
# The rates are those of Carroll, McDonald and McMillan (2016) for geared turbines of 2 to 4 MW, read from their figures
# at second hand. Hours and teams are those of IEA Wind Task 26 (Smart et al. 2016). All else is assumed; nothing is fitted.
#   omjax tune spares --vary stock.interval_h=24:8760 --vary stock.availability=0.5:0.9999 --minimize total_cost
#   omjax stock spares --plot stock.png
format: 1
name: 840 MW farm and its spares
model: storm-cycle
currency: EUR

farm:
  turbines: 70
  life_years: 25
  hub_height_m: 135
  efficiency: 0.88
  power_curve: {3: 0, 4: 600, 5: 1300, 6: 2300, 7: 3700, 8: 5500, 9: 7800, 10: 10300, 11: 11800, 12: 12000, 25: 12000}

site:
  distance_km: 45
  weather: north-sea          # built in; put your own hindcast here

crew: {technicians: 48, shift_h: 12, cost_per_year: 110000}

vessels:
  ctv: {count: 4, passengers: 12, speed_km_h: 42, transfer_h: 0.25, wave_limit_m: 2, day_rate: 4500}
  jack_up:                    # it brings its own crew
    hire: on_request
    round_the_clock: true
    mobilisation_h: 504
    mobilisation_cost: 500000
    wave_limit_m: 2.5
    day_rate: 220000
    waiting_day_rate: 130000

failures:                     # parts_cost is about the mean of the parts below, with consumables
  minor: {rate_per_year: 6.178, repair_h: 7.5, technicians: 3, vessel: ctv, parts_cost: 1500}
  major: {rate_per_year: 1.062, repair_h: 30, technicians: 4, vessel: ctv, parts_cost: 35000}
  replacement: {rate_per_year: 0.265, repair_h: 42, technicians: 0, vessel: jack_up, parts_cost: 950000}

service:
  annual: {interval_h: 8760, duration_h: 50, technicians: 3, vessel: ctv, parts_cost: 12000}

stock:
  interval_h: 2190            # orders go out each quarter
  availability: 0.8
  holding_rate: 0.15          # capital, insurance and the warehouse
  order_cost: 6000
  parts:                      # each share is a subassembly's rate over that of its class
    gearbox: {used_by: {replacement: 0.581}, price: 1100000, lead_time_h: 6570}
    generator: {used_by: {replacement: 0.358}, price: 700000, lead_time_h: 5110}
    converter: {used_by: {replacement: 0.019}, price: 450000, lead_time_h: 4380}
    blade: {used_by: {replacement: 0.004}, price: 900000, lead_time_h: 8760}
    transformer: {used_by: {replacement: 0.004}, price: 500000, lead_time_h: 8760}
    generator_bearing: {used_by: {major: 0.302}, price: 40000, lead_time_h: 2190}
    pitch_cylinder:
      {used_by: {major: 0.169}, price: 25000, lead_time_h: 2016, emergency_lead_time_h: 336, emergency_cost: 20000}
    tower_bolts: {used_by: {major: 0.084}, price: 3000, lead_time_h: 336}
    converter_module:
      {used_by: {major: 0.076}, price: 45000, lead_time_h: 2688, emergency_lead_time_h: 240, emergency_cost: 30000}
    controller: {used_by: {major: 0.051}, price: 15000, lead_time_h: 1344}
    circuit_breaker: {used_by: {major: 0.051}, price: 30000, lead_time_h: 2016}
    pump: {used_by: {major: 0.04}, price: 8000, lead_time_h: 1008}
    gearbox_bearing: {used_by: {major: 0.036}, price: 60000, lead_time_h: 2920}
    yaw_drive: {used_by: {major: 0.006}, price: 35000, lead_time_h: 2688}
    sensor: {used_by: {major: 0.066, minor: 0.04}, price: 1200, lead_time_h: 168}
    pitch_valve: {used_by: {minor: 0.133}, price: 2500, lead_time_h: 504}
    carbon_brushes: {used_by: {minor: 0.079}, price: 600, lead_time_h: 240}
    blade_repair_kit: {used_by: {minor: 0.074}, price: 900, lead_time_h: 168}
    oil_filter: {used_by: {minor: 0.064}, price: 300, lead_time_h: 72}
    contactor: {used_by: {minor: 0.053}, price: 800, lead_time_h: 120}

finance:
  price_per_mwh: 90
  discount_rate: 0.055
  capex: 2700000000
  decommissioning: 200000000
  fixed_cost_per_year: 35000000
