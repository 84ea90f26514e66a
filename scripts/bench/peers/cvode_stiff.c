/* Usage: cvode_stiff PROBLEM RTOL ATOL T1 Y0...
 * Prints the best warm time in seconds and the state at T1, or exits with 1 if CVODE fails. It uses BDF with a dense
 * finite-difference Jacobian. Memory is set up once, outside the timing. */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <time.h>

#define EQUATIONS(name) static int name(double t, N_Vector state, N_Vector slope, void *unused)
#define UNPACK const double *y = NV_DATA_S(state); double *out = NV_DATA_S(slope)

EQUATIONS(robertson) {
  UNPACK;
  out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  out[2] = 3e7 * y[1] * y[1];
  out[1] = -out[0] - out[2];
  return 0;
}

EQUATIONS(van_der_pol) {
  UNPACK;
  out[0] = y[1];
  out[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / 1e-6;
  return 0;
}

EQUATIONS(oregonator) {
  UNPACK;
  out[0] = 77.27 * (y[1] + y[0] * (1 - 8.375e-6 * y[0] - y[1]));
  out[1] = (y[2] - (1 + y[0]) * y[1]) / 77.27;
  out[2] = 0.161 * (y[0] - y[2]);
  return 0;
}

EQUATIONS(hires) {
  UNPACK;
  out[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  out[1] = 1.71 * y[0] - 8.75 * y[1];
  out[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  out[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  out[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
  out[5] = -280 * y[5] * y[7] + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  out[6] = 280 * y[5] * y[7] - 1.81 * y[6];
  out[7] = -out[6];
  return 0;
}

EQUATIONS(akzo_nobel) {
  UNPACK;
  if (y[1] < 0) return 1; /* asks for a shorter step */
  double root = sqrt(y[1]);
  double r1 = 18.7 * y[0] * y[0] * y[0] * y[0] * root, r2 = 0.58 * y[2] * y[3], r3 = 0.58 / 34.4 * y[0] * y[4];
  double r4 = 0.09 * y[0] * y[3] * y[3], r5 = 0.42 * y[5] * y[5] * root;
  out[0] = -2 * r1 + r2 - r3 - r4;
  out[1] = -r1 / 2 - r4 - r5 / 2 + 3.3 * (0.9 / 737 - y[1]);
  out[2] = r1 - r2 + r3;
  out[3] = -r2 + r3 - 2 * r4;
  out[4] = r2 - r3 + r5;
  out[5] = -r5;
  return 0;
}

static const CVRhsFn PROBLEMS[] = {robertson, robertson, van_der_pol, oregonator, hires, akzo_nobel};

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  const int size = argc - 5;
  double t, t1 = atof(argv[4]), best = INFINITY;
  SUNContext context;
  SUNContext_Create(0, &context);
  N_Vector y0 = N_VNew_Serial(size, context), y = N_VNew_Serial(size, context);
  for (int i = 0; i < size; i++) NV_Ith_S(y0, i) = atof(argv[5 + i]);
  SUNMatrix matrix = SUNDenseMatrix(size, size, context);
  void *solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, PROBLEMS[atoi(argv[1])], 0, y0);
  CVodeSStolerances(solver, atof(argv[2]), atof(argv[3]));
  CVodeSetLinearSolver(solver, SUNLinSol_Dense(y, matrix, context), matrix);
  CVodeSetMaxNumSteps(solver, 500000);

  double start = now();
  for (int run = 0; run < 4 || now() - start < 0.04; run++) {
    double before = now();
    CVodeReInit(solver, 0, y0);
    CVodeSetStopTime(solver, t1);
    if (CVode(solver, t1, y, &t, CV_NORMAL) < 0) return 1;
    best = fmin(best, now() - before);
  }
  printf("%.6e", best);
  for (int i = 0; i < size; i++) printf(" %.17g", NV_Ith_S(y, i));
  printf("\n");
  return 0;
}
