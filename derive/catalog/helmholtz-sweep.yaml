name: helmholtz-sweep
description: Frequency response of a square membrane, by fast least-squares Padé
citation: "D. Pradovera (2017), Finite elements-based Padé approximants for Helmholtz frequency response problems"
approximate: frequency-response
helmholtz: { cells: 32, load: x*y^2 }
degrees: [10, 5]
center: 9.5 + 0.5i
sweep: { from: 7, to: 12, count: 101 }
outputs: [224, 480, 728]
