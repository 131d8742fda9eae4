capacity_kw: 20000
capex_kw: 150
transformer:
  name: transformer
  maintenance:
    - {description: none, time: 0, materials: 0, service_equipment: CTV, frequency: 0}
  failures:
    - {description: cooling fault, scale: 5, shape: 1, time: 8, materials: 5000, service_equipment: CTV, operation_reduction: 0.5, level: 2}
