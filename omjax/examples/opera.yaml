# The case study of OPERA deliverable D6.2 (Lopez-Mendia et al., 2017): 72 floating wave devices, 15 km from port.
# Published: the farm's size, distance and life; the vessels (Table 3); the 16 operations, with their effect on power
# and which are plannable (Figure 10); and the failure rates (Table 7). All else is assumed, most of it marked so.
# Its weather was that of BiMEP in the Bay of Biscay. Here the built-in North Sea series stands in.
#   omjax evaluate opera --histories 1000
#   omjax calendar opera --out calendar.xlsx
#   omjax sweep opera --set operations.grouping=sequence --vary operations.group_size=1:8 --minimize opex
#   omjax tune opera --vary failures.turbine.interval_h=4380:43800 --minimize total_cost
format: 1
name: OPERA's farm of 72 wave devices
model: operations
currency: EUR

farm:
  devices: 72
  life_years: 25
  rated_power_kw: 250         # assumed
  capacity_factor: 0.3        # assumed. With a weather file that has periods, a power_matrix works too

site:
  distance_km: 15
  # weather: hindcast.csv

crew:
  technicians: 24             # assumed. The operations model pays teams by the hour, and never runs short of them
  shift_h: 12                 # assumed

operations:
  seasons: published          # summer for preventive work and winter for corrective; or "actual"
  grouping: series            # or sequence or parallel
  group_size: 2

vessels:                      # Assumed: hire by whole days, and no charge while a local vessel waits
  tug:                        # Tug boat #1
    {hire: on_request, power_kw: 770, speed_km_h: 12, towing_speed_km_h: 11.11, day_rate: 6000,
     waiting_day_rate: 0, charter_h: 24, bollard_pull_kg: 17000, deck_m2: 50, base_port: Bilbao}
  multipurpose:               # Multipurpose #1
    {hire: on_request, power_kw: 2088, speed_km_h: 12, towing_speed_km_h: 20, day_rate: 5650, mobilisation_cost: 25000,
     waiting_day_rate: 2950, charter_h: 24, bollard_pull_kg: 35000, deck_m2: 150, base_port: Bilbao}
  workboat:                   # Multipurpose #5
    {hire: on_request, power_kw: 403, speed_km_h: 33.34, day_rate: 2000,
     waiting_day_rate: 0, charter_h: 24, deck_m2: 20, base_port: Bilbao}
  boat:                       # Boat #2
    {hire: on_request, power_kw: 130, speed_km_h: 46.3, day_rate: 1000,
     waiting_day_rate: 0, charter_h: 24, deck_m2: 12, base_port: Bilbao}
  rov:                        # ROV #1
    {hire: on_request, power_kw: 186, speed_km_h: 64.82, day_rate: 2500,
     waiting_day_rate: 0, charter_h: 24, base_port: Bilbao}

# The first line of each is published: its subsystem, details, rate and effect on power, and whether it is plannable.
# The other lines are assumed, as is the share of 0.7 that monitoring catches of a plannable failure.
failures:
  structure:
    {subsystem: structure, details: Major structural failure, rate_per_year: 0.18, power_loss: 1,
     uncertainty_level: 4, location: port, vessel: tug, second_vessel: workboat, wave_limit_m: 1.5,
     preparation_h: 4, mounting_h: 6, repair_h: 36, technicians: 4, personnel_cost_per_h: 240,
     equipment_cost_per_h: 100, parts_cost: 10000}
  mooring_wire:
    {subsystem: mooring, details: "Anchor drag, a lost buoy or a broken wire", rate_per_year: 0.00225, power_loss: 0.5,
     uncertainty_level: 4, vessel: multipurpose, second_vessel: rov, wave_limit_m: 1.5,
     preparation_h: 6, repair_h: 12, technicians: 5, personnel_cost_per_h: 400, equipment_cost_per_h: 150,
     parts_cost: 15000}
  mooring_wear:
    {subsystem: mooring, details: Worn mooring, rate_per_year: 0.00225, power_loss: 1,
     uncertainty_level: 3, vessel: multipurpose, second_vessel: tug, third_vessel: rov, wave_limit_m: 1.5,
     preparation_h: 8, repair_h: 18, technicians: 5, personnel_cost_per_h: 400, equipment_cost_per_h: 150,
     parts_cost: 40000}
  power_electronics:
    {subsystem: pto, details: Power electronics, rate_per_year: 0.27, power_loss: 1, detection: 0.7,
     uncertainty_level: 4, vessel: boat, wave_limit_m: 1.5,
     preparation_h: 2, repair_h: 6, technicians: 2, personnel_cost_per_h: 120, parts_cost: 4000}
  generator:
    {subsystem: pto, details: Windings and bearings, rate_per_year: 0.26, power_loss: 1,
     uncertainty_level: 3, vessel: workboat, wave_limit_m: 1.5,
     preparation_h: 4, repair_h: 16, technicians: 3, personnel_cost_per_h: 180, equipment_cost_per_h: 50,
     parts_cost: 8000}
  turbine:
    {subsystem: pto, details: Broken blade, rate_per_year: 0.55, power_loss: 1, detection: 0.7,
     uncertainty_level: 2, interval_h: 13140, vessel: workboat, wave_limit_m: 1.5,
     preparation_h: 2, repair_h: 12, early_repair_h: 4, technicians: 3, personnel_cost_per_h: 180,
     equipment_cost_per_h: 50, parts_cost: 12000, early_parts_cost: 3000}
  valves:
    {subsystem: pto, details: Valves, rate_per_year: 0.1, power_loss: 0.5, detection: 0.7,
     uncertainty_level: 3, vessel: boat, wave_limit_m: 1.5,
     preparation_h: 2, repair_h: 4, technicians: 2, personnel_cost_per_h: 120, parts_cost: 1500}
  cable:
    {subsystem: electric, details: Broken cable or loose connector, rate_per_year: 0.004, power_loss: 1,
     uncertainty_level: 4, vessel: multipurpose, second_vessel: rov, wave_limit_m: 1.5,
     preparation_h: 8, repair_h: 24, technicians: 5, personnel_cost_per_h: 400, equipment_cost_per_h: 200,
     parts_cost: 60000}
  umbilical:
    {subsystem: electric, details: "Bend stiffener, restrictor or buoy", rate_per_year: 0.004, power_loss: 1, detection: 0.7,
     uncertainty_level: 4, vessel: workboat, second_vessel: rov, wave_limit_m: 1.5,
     preparation_h: 4, repair_h: 8, technicians: 4, personnel_cost_per_h: 320, equipment_cost_per_h: 100,
     parts_cost: 10000}
  control:
    {subsystem: control, details: "Controls, sensors and protection", rate_per_year: 0.77, power_loss: 0.5,
     uncertainty_level: 4, vessel: boat, wave_limit_m: 2,
     preparation_h: 1, repair_h: 3, technicians: 2, personnel_cost_per_h: 120, parts_cost: 800}

service:
  structure_inspection:
    {subsystem: structure, details: Inspection of the structure, power_loss: 0,
     interval_h: 8760, vessel: boat, wave_limit_m: 1.5,
     preparation_h: 1, duration_h: 3, technicians: 2, personnel_cost_per_h: 120}
  corrosion:
    {subsystem: structure, details: Marine growth and paint, power_loss: 1,
     interval_h: 52560, location: port, vessel: tug, second_vessel: workboat, wave_limit_m: 1.5,
     preparation_h: 4, mounting_h: 6, duration_h: 48, technicians: 3, personnel_cost_per_h: 180,
     equipment_cost_per_h: 50, parts_cost: 5000}
  mooring_inspection:
    {subsystem: mooring, details: Connectors and ropes, power_loss: 0,
     interval_h: 17520, vessel: rov, wave_limit_m: 1.5,
     preparation_h: 1, duration_h: 4, technicians: 2, personnel_cost_per_h: 200}
  pto_inspection:
    {subsystem: pto, details: "Turbine, converter, generator and bilge system", power_loss: 0.5,
     interval_h: 8760, vessel: boat, wave_limit_m: 1.5,
     preparation_h: 1, duration_h: 5, technicians: 2, personnel_cost_per_h: 120, parts_cost: 300}
  umbilical_inspection:
    {subsystem: electric, details: Wear of the umbilical, power_loss: 1,
     interval_h: 17520, vessel: rov, wave_limit_m: 1.5,
     preparation_h: 1, duration_h: 2, technicians: 2, personnel_cost_per_h: 200}
  control_inspection:
    {subsystem: control, details: Safety system and communication, power_loss: 0,
     interval_h: 8760, vessel: boat, wave_limit_m: 1.5,
     preparation_h: 1, duration_h: 2, technicians: 2, personnel_cost_per_h: 120}

finance:                      # assumed
  price_per_mwh: 250
  discount_rate: 0.08
  capex: 72000000
