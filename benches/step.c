/* The baseline of benches/step.rs: the corrected scheme as one would write it in C, with its norm.
 *
 * Usage: step CELLS K DC DT RATIO, with a = theta = dx = 1 and u = sin(2 pi x) at the start.
 * For each number of steps on standard input, prints the seconds they took and the norm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct model {
    int cells, n;
    double dc, lambda, r, w, s, erf;
    double *c, *omega, *weight;
};

/* Row i of face is the flux of f left of cell i; flux holds those of u. Returns the new norm. */
static double step(const struct model *m, double *restrict u, double *restrict f, double *restrict face,
                   double *restrict flux) {
    const int cells = m->cells, n = m->n;
    const double *restrict c = m->c, *restrict omega = m->omega, *restrict weight = m->weight;
    const double w = m->w, bias = 0.5 * m->erf, lambda = m->lambda, r = m->r, kept = 1 / (1 + r);
    for (int i = 0; i <= cells; i++) {
        const double *left = f + (size_t)(i == 0 ? cells - 1 : i - 1) * n;
        const double *right = f + (size_t)(i == cells ? 0 : i) * n;
        double *out = face + (size_t)i * n, momentum = 0, sum = 0;
        for (int k = 0; k < n; k++)
            momentum += c[k] * (0.5 * (left[k] + right[k]) - bias * (right[k] - left[k]));
        const double density = m->dc * momentum / m->s;
        for (int k = 0; k < n; k++) {
            const double from_left = left[k], from_right = right[k];
            out[k] = c[k] * ((1 - w) * density * omega[k] + w * (c[k] > 0 ? from_left : from_right));
            sum += out[k];
        }
        flux[i] = m->dc * sum;
    }
    double squares = 0;
    for (int i = 0; i < cells; i++) {
        const double *in = face + (size_t)i * n, *out = in + n;
        double *row = f + (size_t)i * n;
        u[i] -= lambda * (flux[i + 1] - flux[i]);
        for (int k = 0; k < n; k++) {
            row[k] = kept * (row[k] - lambda * (out[k] - in[k]) + r * u[i] * omega[k]);
            squares += weight[k] * row[k] * row[k];
        }
    }
    return sqrt(squares);
}

static double *array(size_t length) {
    double *values = calloc(length, sizeof(double));
    if (!values) exit(1);
    return values;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc != 6) return 2;
    const int cells = atoi(argv[1]), half = atoi(argv[2]), n = 2 * half + 1;
    const double dc = atof(argv[3]), r = atof(argv[5]);
    struct model m = {cells, n, dc, atof(argv[4]), r, -expm1(-r) / r, sqrt(1.5), erf(1), array(n), array(n), array(n)};
    for (int k = 0; k < n; k++) {
        const double offset = (k - half) * dc;
        m.c[k] = 1 + offset;
        m.omega[k] = exp(-offset * offset) / sqrt(M_PI);
        m.weight[k] = dc / m.omega[k];
    }
    double *u = array(cells), *f = array((size_t)cells * n);
    double *flux = array(cells + 1), *face = array((size_t)(cells + 1) * n);
    for (int i = 0; i < cells; i++) {
        u[i] = sin(2 * M_PI * (i + 0.5) / cells);
        for (int k = 0; k < n; k++) f[(size_t)i * n + k] = u[i] * m.omega[k];
    }
    for (long steps; scanf("%ld", &steps) == 1;) {
        const double start = seconds();
        double norm = 0;
        while (steps-- > 0) norm = step(&m, u, f, face, flux);
        printf("%.9f %.17g\n", seconds() - start, norm);
        fflush(stdout);
    }
    return 0;
}
