# Run it:  antonov run beds.yaml --out results
version: 2
title: Hollow-core for four storeys, planned on a 120 m bed
code: en1992
currency: EUR
price_source: Illustrative prices, costs and waste; put in your own

member:
  kind: slab
  profiles: [HC200, HC265, HC320]   # generic, and 1200 mm wide
  exposure: XC1
  fire: REI 60
national: {cover_deviation: 0}     # the factory measures its cover
service: {frequency: 4 Hz}

concrete:
  - {name: C50/60, price: 135}
prestress:
  strand:
    - {name: Y1860S7-9.3, price: 1.45}
    - {name: Y1860S7-12.5, price: 1.35}
  release_strength: 35 MPa
  flexible_support: 1              # on walls
rates: {transport: 18 /t}

demand:
  file: storeys.csv                # generated, not a real project
  columns: {lot: Storey}           # only pieces of one lot share a cast

catalogue: {types: auto}

# None of these figures is a real plant's.
factory:
  per_type: 200                    # drawings and approvals
  beds:
    length: 120 m
    per_cast: 400                  # labour, curing and the use of the bed
    changeover: 150                # for each profile in each lot
    end_waste: 1.5 m
    kerf: 10 mm
    tails: 3 m
    keep_profile: true             # an upgraded plank has more strands, but its neighbours' depth
