/* An adapter for `ugks-verify audit` in C. Put your own solver in step().
 *
 *   cc -O2 -o step lax_wendroff.c
 *   ugks-verify audit --exec './step {in} {out} {dt}' --components 1 --dt-max 2
 */
#include <stdio.h>
#include <stdlib.h>

enum { COMPONENTS = 1 };

/* Lax-Wendroff for u_t + u_x = 0 with dx = 1, on a periodic ring. */
static void step(size_t cells, const double *old, double *next, double dt) {
    for (size_t i = 0; i < cells; i++) {
        double left = old[(i + cells - 1) % cells], right = old[(i + 1) % cells];
        next[i] = old[i] - 0.5 * dt * (right - left) + 0.5 * dt * dt * (right - 2.0 * old[i] + left);
    }
}

static void require(int success, const char *what) {
    if (!success) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fprintf(stderr, "usage: %s IN OUT DT\n", argv[0]);
        return EXIT_FAILURE;
    }

    /* The number of cells changes from run to run, so count the values first. */
    FILE *in = fopen(argv[1], "r");
    require(in != NULL, argv[1]);
    size_t count = 0;
    for (double value; fscanf(in, "%lf", &value) == 1;) count++;
    double *old = calloc(count, sizeof *old), *next = calloc(count, sizeof *next);
    require(old != NULL && next != NULL, "calloc");
    rewind(in);
    for (size_t at = 0; at < count; at++) require(fscanf(in, "%lf", &old[at]) == 1, argv[1]);
    fclose(in);

    step(count / COMPONENTS, old, next, strtod(argv[3], NULL));

    FILE *out = fopen(argv[2], "w");
    require(out != NULL, argv[2]);
    for (size_t at = 0; at < count; at++) fprintf(out, "%.16e%c", next[at], (at + 1) % COMPONENTS ? ' ' : '\n');
    require(fclose(out) == 0, argv[2]);
    free(old);
    free(next);
    return EXIT_SUCCESS;
}
