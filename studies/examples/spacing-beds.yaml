# Run it:  antonov run spacing-beds.yaml --out results
version: 2
title: How many hollow-core patterns, on a 120 m bed?
code: en1992
currency: EUR
price_source: Illustrative prices, costs and waste; put in your own

member:
  kind: slab
  profiles: [HC150, HC200, HC265, HC320, HC400]   # generic, and 1200 mm wide
  exposure: XC1
  fire: REI 60
national: {cover_deviation: 0}     # the factory measures its cover

concrete:
  - {name: C50/60, price: 135}
prestress:
  strand:
    - {name: Y1860S7-9.3, price: 1.45}
    - {name: Y1860S7-12.5, price: 1.35}
  release_strength: 35 MPa
rates: {transport: 18 /t}

demand:
  file: floors.csv      # generated, not a real project
  columns: {lot: Use}   # flats, offices and stores are cast apart

catalogue: {types: auto}

# None of these figures is a real plant's.
factory:
  per_type: 1500        # drawings and approvals
  beds: {length: 120 m, per_cast: 400, changeover: 150, end_waste: 1.5 m, kerf: 10 mm, tails: 3 m}
