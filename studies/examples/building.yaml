# Run it:  antonov run building.yaml --out results
version: 2
title: A whole building, in at most two concretes
code: en1992
currency: EUR
price_source: Illustrative prices and carbon figures; put in your own

# What stands outside `parts` is shared.
concrete:
  - {name: C30/37, price: 115, carbon: 290}
  - {name: C40/50, price: 128, carbon: 340}
  - {name: C50/60, price: 142, carbon: 380}
steel: {name: B500B, price: 1.3, carbon: 1.2}
catalogue: {concretes: 2}          # in all parts together
factory: {per_type: 150}

# The workbook is generated: three plane frames of three storeys, laid out as ETABS exports them.
# Loads are not carried from one part to the next: its forces already hold the floors' weight.
parts:
  floors:
    member: {kind: slab, profiles: [HC150, HC200, HC265]}
    prestress: {strand: {name: Y1860S7-12.5, price: 1.35, carbon: 2.0}, flexible_support: 0.7}
    service: {frequency: 4 Hz}
    demand: {span: 6 m, dead: 1.5 kN/m2, live: [1.5 kN/m2, 3 kN/m2, 5 kN/m2], quantity: 30}
    catalogue: {types: 2}
  beams:
    member: {kind: beam, width: 300 mm, depth: {from: 400 mm, to: 700 mm, step: 50 mm}}
    rates: {formwork: 9}
    demand:
      file: frame.xlsx
      combinations: {ULS: {Dead: 1.35, Live: 1.5}}
      ignore: [P]                  # frame action puts a little axial force into the beams
    catalogue: {types: 4}
  columns:
    member: {kind: column, width: [300 mm, 400 mm], depth: [300 mm, 400 mm]}
    rates: {formwork: 9}
    demand:
      file: frame.xlsx
      combinations: {ULS: {Dead: 1.35, Live: 1.5}}
    catalogue: {types: 3}
