name: Transfer boat
capability: CTV
strategy: scheduled
onsite: true
equipment_rate: 2500
speed: 40
max_windspeed_transport: 99
max_windspeed_repair: 99
max_waveheight_transport: 2
max_waveheight_repair: 1.5
mobilization_cost: 0
mobilization_days: 0
crew_transfer_time: 0.25
n_crews: 1
crew: {day_rate: 0, n_day_rate: 2, hourly_rate: 50, n_hourly_rate: 1}
