/* The baseline of benches/step.rs: the corrected scheme as a plain C loop, made as easy for the
 * compiler as can be. The parameters are constants, ghost cells close the ring, and the
 * norm is taken outside the timed steps.
 *
 * Define DC, DT and RATIO when compiling; a = theta = dx = 1, and u = sin(2 pi x) at the start.
 * Usage: step CELLS.
 * For each number of steps on standard input, prints the seconds they took and the norm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { K = 32, VELOCITIES = 2 * K + 1 };
typedef double row[VELOCITIES];

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    const int cells = atoi(argv[1]);
    const double dc = DC, lambda = DT, r = RATIO;
    const double w = -expm1(-r) / r, s = sqrt(1.5), bias = 0.5 * erf(1), kept = 1 / (1 + r);
    row c, omega;
    for (int k = 0; k < VELOCITIES; k++) {
        const double offset = (k - K) * dc;
        c[k] = 1 + offset;
        omega[k] = exp(-offset * offset) / sqrt(M_PI);
    }

    /* Cells 1 to `cells` are the ring. Face i lies between cells i and i + 1. */
    row *f = calloc(cells + 2, sizeof(row)), *face = calloc(cells + 1, sizeof(row));
    double *u = calloc(cells + 2, sizeof(double)), *flux = calloc(cells + 1, sizeof(double));
    if (!f || !face || !u || !flux) return 1;
    for (int i = 1; i <= cells; i++) {
        u[i] = sin(2 * M_PI * (i - 0.5) / cells);
        for (int k = 0; k < VELOCITIES; k++) f[i][k] = u[i] * omega[k];
    }

    for (long steps; scanf("%ld", &steps) == 1;) {
        const double start = seconds();
        while (steps-- > 0) {
            memcpy(f[0], f[cells], sizeof(row));
            memcpy(f[cells + 1], f[1], sizeof(row));
            for (int i = 0; i <= cells; i++) {
                const double *restrict left = f[i], *restrict right = f[i + 1];
                double *restrict value = face[i], momentum = 0, carried = 0;
                for (int k = 0; k < VELOCITIES; k++)
                    momentum += c[k] * (0.5 * (left[k] + right[k]) - bias * (right[k] - left[k]));
                const double density = dc * momentum / s;
                for (int k = 0; k < VELOCITIES; k++) {
                    value[k] = (1 - w) * density * omega[k] + w * (c[k] > 0 ? left[k] : right[k]);
                    carried += c[k] * value[k];
                }
                flux[i] = dc * carried;
            }
            for (int i = 1; i <= cells; i++) {
                u[i] -= lambda * (flux[i] - flux[i - 1]);
                for (int k = 0; k < VELOCITIES; k++)
                    f[i][k] = kept * (f[i][k] - lambda * c[k] * (face[i][k] - face[i - 1][k]) + r * u[i] * omega[k]);
            }
        }
        const double elapsed = seconds() - start;

        double squares = 0;
        for (int i = 1; i <= cells; i++)
            for (int k = 0; k < VELOCITIES; k++) squares += dc / omega[k] * f[i][k] * f[i][k];
        printf("%.9f %.17g\n", elapsed, sqrt(squares));
        fflush(stdout);
    }
    return 0;
}
