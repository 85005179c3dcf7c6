/* Three numbers, and the matrices that map them. */
#ifndef DILA_COLOR_MATRIX_H
#define DILA_COLOR_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

struct triple {
    double of[3];
};

struct matrix {
    double of[3][3]; /* row, column */
};

/* a + b * factor */
struct triple triple_add(struct triple a, struct triple b, double factor);
struct triple triple_scale(struct triple a, double factor);
double triple_length(struct triple a);
double triple_least(struct triple a);

struct triple matrix_apply(const struct matrix *matrix, struct triple a);
void matrix_set_column(struct matrix *matrix, size_t column, struct triple a);
/* False if its columns are too nearly in one plane. */
bool matrix_invert(const struct matrix *matrix, struct matrix *inverse);

#endif
