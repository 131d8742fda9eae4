name: Skerry
weather: site.csv
layout: layout.csv
service_equipment:
  - [ctv.yaml, 2]
  - crane.yaml
  - cable_ship.yaml
fixed_costs: fixed.yaml
port_distance: 30
inflation_rate: 0.02
workday_start: 6
workday_end: 18
start_year: 2011
end_year: 2012
project_capacity: 20
