name: Jack-up
capability: [LCN, MCN]
strategy: requests
strategy_threshold: 2
charter_days: 20
equipment_rate: 120000
speed: 15
max_windspeed_transport: 12
max_windspeed_repair: 12
max_waveheight_transport: 2
max_waveheight_repair: 2
mobilization_cost: 400000
mobilization_days: 45
workday_start: 0
workday_end: 24
non_operational_start: 12/01
non_operational_end: 1/31
n_crews: 1
crew: {day_rate: 0, n_day_rate: 0, hourly_rate: 0, n_hourly_rate: 0}
