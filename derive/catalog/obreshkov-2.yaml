name: obreshkov-2
description: One-step method with two derivatives at each end
citation: "N. Obreshkov (1940), Neue Quadraturformeln, Abh. Preuss. Akad. Wiss."
interpolate: [0]
collocate: [0, 1]
collocate2: [0, 1]
evaluate: [1]
