/* An adapter for `ugks-verify audit` in C, in one or two dimensions. Put your own solver in step().
 *
 *   cc -O2 -o step lax_wendroff.c
 *   ugks-verify audit --exec './step {in} {out} {dt}' --components 1 --dt-max 2
 *   ugks-verify audit --exec './step {in} {out} {dt} {ny}' --components 1 --dt-max 2 --dim 2
 *   ugks-verify audit --exec './step --serve' --serve --components 1 --dt-max 2 --dim 2
 *   ugks-verify audit --exec './step --binary' --serve --binary --components 1 --dt-max 2 --dim 2
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COMPONENTS = 1 };

/* Lax-Wendroff for u_t + u_x + u_y = 0 with dx = dy = 1, on a periodic grid. Cell (i, j) is row i * ny + j. */
static void step(size_t nx, size_t ny, const double *old, double *next, double dt) {
    for (size_t i = 0; i < nx; i++) {
        const double *west = old + (i + nx - 1) % nx * ny, *here = old + i * ny, *east = old + (i + 1) % nx * ny;
        for (size_t j = 0; j < ny; j++) {
            size_t south = (j + ny - 1) % ny, north = (j + 1) % ny;
            double u_x = 0.5 * (east[j] - west[j]);
            double u_y = 0.5 * (here[north] - here[south]);
            double u_xx = east[j] - 2.0 * here[j] + west[j];
            double u_yy = here[north] - 2.0 * here[j] + here[south];
            double u_xy = 0.25 * ((east[north] - east[south]) - (west[north] - west[south]));
            next[i * ny + j] = here[j] - dt * (u_x + u_y) + 0.5 * dt * dt * (u_xx + 2.0 * u_xy + u_yy);
        }
    }
}

static void require(int success, const char *what) {
    if (!success) {
        fprintf(stderr, "cannot %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static void read_text(FILE *in, double *values, size_t count) {
    for (size_t at = 0; at < count; at++) require(fscanf(in, "%lf", &values[at]) == 1, "read the state");
}

static void write_text(FILE *out, const double *values, size_t count) {
    for (size_t at = 0; at < count; at++) fprintf(out, "%.16e%c", values[at], (at + 1) % COMPONENTS ? ' ' : '\n');
}

/* Reads a state, takes one step and writes the new state. Binary values are little-endian. */
static void answer(FILE *in, FILE *out, size_t nx, size_t ny, double dt, int binary) {
    size_t count = nx * ny * COMPONENTS;
    double *old = calloc(count, sizeof *old), *next = calloc(count, sizeof *next);
    require(old != NULL && next != NULL, "allocate the state");
    if (binary) require(fread(old, sizeof *old, count, in) == count, "read the state");
    else read_text(in, old, count);
    step(nx, ny, old, next, dt);
    if (binary) require(fwrite(next, sizeof *next, count, out) == count, "write the state");
    else write_text(out, next, count);
    /* The audit waits for the last value, so it must not stay in a buffer. */
    require(fflush(out) == 0, "write the state");
    free(old);
    free(next);
}

/* Each request is a line "DT NX [NY]" and then the values. */
static void serve(int binary) {
    for (char line[256]; scanf(" %255[^\n]", line) == 1 && getchar() == '\n';) {
        double dt;
        size_t nx, ny = 1;
        require(sscanf(line, "%lf %zu %zu", &dt, &nx, &ny) >= 2, "read the request");
        answer(stdin, stdout, nx, ny, dt, binary);
    }
}

static void run_once(const char *input, const char *output, double dt, size_t ny) {
    FILE *in = fopen(input, "r"), *out = fopen(output, "w");
    require(in != NULL && out != NULL, "open the files");
    /* The number of cells changes from run to run, so count the values first. */
    size_t count = 0;
    for (double value; fscanf(in, "%lf", &value) == 1;) count++;
    rewind(in);
    answer(in, out, count / COMPONENTS / ny, ny, dt, 0);
    fclose(in);
    fclose(out);
}

int main(int argc, char **argv) {
    if (argc == 2 && (strcmp(argv[1], "--serve") == 0 || strcmp(argv[1], "--binary") == 0)) {
        serve(strcmp(argv[1], "--binary") == 0);
    } else if (argc == 4 || argc == 5) {
        run_once(argv[1], argv[2], strtod(argv[3], NULL), argc == 5 ? strtoul(argv[4], NULL, 10) : 1);
    } else {
        fprintf(stderr, "usage: %s IN OUT DT [NY]\n       %s --serve | --binary\n", argv[0], argv[0]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
