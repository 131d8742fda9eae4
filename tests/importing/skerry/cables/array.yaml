name: array cable
maintenance: []
failures:
  - {description: array fault, scale: 200, shape: 1, time: 32, materials: 350000, service_equipment: CAB, operation_reduction: 1, level: 6}
