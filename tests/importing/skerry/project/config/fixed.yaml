labor: 12
operating_facilities: 2
insurance: 5
brokers_fee: 99
marine_management: 1.5
weather_forecasting: 0.5
