\ The first stage has level 2, and its optimal vertices are (2, 2, 0) and (2, 0, 2).
\ At each of them a second objective is tight, but its tau is 0. Pinning it too
\ would end at theta = (2, 2, 0), while the answer is (2, 1, 1).
minimize
  u1: x
  u2: y
  u3: z
subject to
  least: x >= 2
  share: y + z = 2
