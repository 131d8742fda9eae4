name: export cable
maintenance: []
failures:
  - {description: none, scale: 0, shape: 0, time: 0, materials: 0, service_equipment: CAB, operation_reduction: 0, level: 1}
