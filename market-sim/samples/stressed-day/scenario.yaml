format: 1
name: stressed-day
start: 2026-07-21
days: 1
time_zone: America/New_York
rules:
  mitigation_reference_bus: West
  spin_shortage: "0:0.25"
  non_spin_shortage: "0:0.15"
  reg_up_shortage: "0:0.25"
