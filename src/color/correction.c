#include "color/correction.h"

#include <math.h>

/* Its columns add up to white, and take only their chromaticities from the primaries. */
static bool matrix_of(const struct four_colors *read, struct matrix *matrix)
{
    struct gamut gamut;
    struct chromaticity white;
    for (size_t color = 0; color < COLORS; color++)
        if (!light_chromaticity(read->primaries[color], &gamut.primaries[color]))
            return false;
    if (!light_chromaticity(read->white, &white))
        return false;
    *matrix = gamut_matrix(&gamut, white);
    for (size_t i = 0; i < 9; i++)
        matrix->of[i / 3][i % 3] *= light_nits(read->white);
    return matrix->of[1][0] > 0 && matrix->of[1][1] > 0 && matrix->of[1][2] > 0;
}

bool correction_between(const struct four_colors *meter, const struct four_colors *reference,
                        struct matrix *matrix)
{
    struct matrix own, inverse, wanted;
    if (!matrix_of(meter, &own) || !matrix_of(reference, &wanted) || !matrix_invert(&own, &inverse))
        return false;
    for (size_t column = 0; column < 3; column++)
        matrix_set_column(
            matrix, column,
            matrix_apply(&wanted, (struct triple){{inverse.of[0][column], inverse.of[1][column],
                                                   inverse.of[2][column]}}));
    return true;
}

bool correction_is_plausible(const struct matrix *matrix)
{
    /* As a share of the scale. Published corrections stay within a fifth. */
    const double furthest = 0.5,
                 scale = (matrix->of[0][0] + matrix->of[1][1] + matrix->of[2][2]) / 3;
    for (size_t i = 0; i < 9; i++)
        if (!(fabs(matrix->of[i / 3][i % 3] / scale - (i / 3 == i % 3)) < furthest))
            return false;
    return scale > 1e-6 && scale < 1e6;
}
