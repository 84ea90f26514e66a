name: dormand-prince-5
description: Explicit pair for problems that are not stiff
citation: "J. R. Dormand and P. J. Prince (1980), J. Comput. Appl. Math. 6, 19–26; as cited in SciPy 1.10, RK45"
tableau:
  A:
    - []
    - [1/5]
    - [3/40, 9/40]
    - [44/45, -56/15, 32/9]
    - [19372/6561, -25360/2187, 64448/6561, -212/729]
    - [9017/3168, -355/33, 46732/5247, 49/176, -5103/18656]
    - [35/384, 0, 500/1113, 125/192, -2187/6784, 11/84]
  b: [35/384, 0, 500/1113, 125/192, -2187/6784, 11/84, 0]
  bEmbedded: [5179/57600, 0, 7571/16695, 393/640, -92097/339200, 187/2100, 1/40]
claims: {order: 5, embeddedOrder: 4}
