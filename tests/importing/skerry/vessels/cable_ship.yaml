name: Cable ship
capability: CAB
strategy: downtime
strategy_threshold: 0.75
charter_days: 10
equipment_rate: 90000
speed: 12
max_windspeed_transport: 99
max_windspeed_repair: 99
max_waveheight_transport: 1.5
max_waveheight_repair: 1.5
mobilization_cost: 300000
mobilization_days: 30
workday_start: 0
workday_end: 24
n_crews: 1
crew: {day_rate: 0, n_day_rate: 0, hourly_rate: 0, n_hourly_rate: 0}
