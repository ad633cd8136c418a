# Run it:  antonov run frame.yaml --out results
# For its beams, columns and floors in one study:  antonov init building
version: 2
title: Beams of a generated frame, from its force table
code: en1992
currency: EUR
price_source: Illustrative round figures; put in your own

member:
  kind: beam       # or column
  width: 300 mm
  depth: {from: 400 mm, to: 700 mm, step: 50 mm}
concrete: {name: C35/45, price: 130}
steel: {name: B500B, price: 1.3}
rates: {formwork: 9}

# The workbook is generated: three plane frames of three storeys, laid out as ETABS exports them.
# It holds unfactored cases, so the study states their combination.
demand:
  file: frame.xlsx
  combinations:
    ULS: {Dead: 1.35, Live: 1.5}
  ignore: [P]      # frame action puts a little axial force into the beams

catalogue: {lengths: cut, types: 4}
factory: {per_type: 150}
