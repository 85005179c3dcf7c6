#include "color/matrix.h"

#include <math.h>

struct triple triple_add(struct triple a, struct triple b, double factor)
{
    for (size_t i = 0; i < 3; i++)
        a.of[i] += b.of[i] * factor;
    return a;
}

struct triple triple_scale(struct triple a, double factor)
{
    return triple_add((struct triple){{0}}, a, factor);
}

double triple_length(struct triple a)
{
    return sqrt(a.of[0] * a.of[0] + a.of[1] * a.of[1] + a.of[2] * a.of[2]);
}

struct triple matrix_apply(const struct matrix *matrix, struct triple a)
{
    struct triple result = {{0}};
    for (size_t row = 0; row < 3; row++)
        for (size_t column = 0; column < 3; column++)
            result.of[row] += matrix->of[row][column] * a.of[column];
    return result;
}

void matrix_set_column(struct matrix *matrix, size_t column, struct triple a)
{
    for (size_t row = 0; row < 3; row++)
        matrix->of[row][column] = a.of[row];
}

static double cofactor(const struct matrix *matrix, size_t row, size_t column)
{
    const double *next = matrix->of[(row + 1) % 3], *last = matrix->of[(row + 2) % 3];
    return next[(column + 1) % 3] * last[(column + 2) % 3] -
           next[(column + 2) % 3] * last[(column + 1) % 3];
}

bool matrix_invert(const struct matrix *matrix, struct matrix *inverse)
{
    double determinant = 0, most = 1;
    for (size_t i = 0; i < 3; i++) {
        determinant += matrix->of[0][i] * cofactor(matrix, 0, i);
        most *=
            triple_length((struct triple){{matrix->of[0][i], matrix->of[1][i], matrix->of[2][i]}});
    }
    if (!(fabs(determinant) > most * 1e-7 && fabs(determinant) > 1e-30))
        return false;
    for (size_t row = 0; row < 3; row++)
        for (size_t column = 0; column < 3; column++)
            inverse->of[column][row] = cofactor(matrix, row, column) / determinant;
    return true;
}

double triple_least(struct triple a)
{
    return fmin(a.of[0], fmin(a.of[1], a.of[2]));
}
