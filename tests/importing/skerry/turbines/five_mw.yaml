capacity_kw: 5000
capex_kw: 1200
power_curve:
  file: five_mw.csv
  bin_width: 0.5
drive_train:
  name: drive train
  maintenance:
    - {description: yearly service, time: 40, materials: 9000, service_equipment: CTV, frequency: 1, frequency_basis: years}
  failures:
    - {description: oil leak, scale: 0.25, shape: 1, time: 6, materials: 800, service_equipment: CTV, operation_reduction: 0.3, level: 1}
    - description: new gearbox
      scale: 12
      shape: 2
      time: 60
      materials: 0.05
      service_equipment: LCN
      operation_reduction: 1
      replacement: true
      level: 5
