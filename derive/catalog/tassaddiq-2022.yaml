name: tassaddiq-2022
description: One-step hybrid block with one optimal intrastep point
citation: "Tassaddiq, Qureshi, Soomro, Hincal and Shaikh (2022), A new continuous hybrid block method with one optimal intrastep point"
interpolate: [0]
collocate: [0, u, v, w, 1]
evaluate: [u, v, w, 1]
set:
  u: 1/4
  v: 1/2
optimize:
  at: [1]
  where: [v < w < 1]
