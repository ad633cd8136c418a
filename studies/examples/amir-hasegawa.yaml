# Run it:  antonov run amir-hasegawa.yaml --out results
#
# H. M. Amir and T. Hasegawa, "Nonlinear mixed-discrete structural optimization", Journal of
# Structural Engineering 115(3), 1989. In inches, the least of 29.4·A + 0.6·b·h, such that
# A·h − 7.375·A²/b ≥ 180 and h/b ≤ 4. The best published design costs 359.208.
version: 2
title: Amir and Hasegawa's beam, a benchmark of the field
code: antonov
currency: USD
units: us
price_source: Amir and Hasegawa, 1989

member:
  kind: beam
  width: {from: 5 in, to: 10 in, step: 0.05 in}
  depth: {from: 28 in, to: 40 in, step: 1 in}
  depth_ratio: 1.25                # h0 = 0.8·h
  steel_factor: 1                  # no links or other steel
  steel_areas: [6 in2, 6.16 in2, 6.32 in2, 6.6 in2, 7 in2, 7.11 in2, 7.2 in2, 7.8 in2, 7.9 in2,
                8 in2, 8.4 in2]
limits: {depth_to_width: 4, compression_zone: 1}

# The strength is 0.9·A·f_y·(h0 − 0.59·A·f_y/(f_c·b)), so m_a = 0.9 and m = 0.9/1.18.
concrete: {name: 5 ksi, strength: 5 ksi, price: 2.88 /ft3}      # 0.6 for 1 in² over 30 ft
steel: {name: 50 ksi, strength: 50 ksi, price: 141.12 /ft3}     # 29.4 likewise
factors: {working: 0.762712, steel_working: 0.9}

demand:
  span: 30 ft
  sagging: 6480 kip*in             # factored, with the beam's own weight
