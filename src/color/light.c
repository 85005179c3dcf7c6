#include "color/light.h"

#include <lcms2.h>
#include <math.h>

const struct gamut gamuts[GAMUTS] = {
    {"bt709", "BT.709", {{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}}},
    {"p3", "P3", {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}},
    {"bt2020", "BT.2020", {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}},
};

double light_nits(struct triple light)
{
    return light.of[1];
}

bool light_chromaticity(struct triple light, struct chromaticity *chromaticity)
{
    double sum = light.of[0] + light.of[1] + light.of[2];
    bool lit = light.of[1] > 1e-9 && sum >= light.of[1];
    *chromaticity = lit ? (struct chromaticity){light.of[0] / sum, light.of[1] / sum}
                        : (struct chromaticity){0};
    return lit;
}

struct triple light_of(struct chromaticity chromaticity, double nits)
{
    double x = chromaticity.x, y = chromaticity.y;
    return (struct triple){{nits * x / y, nits, nits * (1 - x - y) / y}};
}

double chromaticity_distance(struct chromaticity a, struct chromaticity b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

struct triple light_lab(struct triple light, struct triple white)
{
    cmsCIELab lab;
    cmsXYZ2Lab(&(cmsCIEXYZ){white.of[0], white.of[1], white.of[2]}, &lab,
               &(cmsCIEXYZ){light.of[0], light.of[1], light.of[2]});
    return (struct triple){{lab.L, lab.a, lab.b}};
}

struct triple lab_light(struct triple lab, struct triple white)
{
    cmsCIEXYZ light;
    cmsLab2XYZ(&(cmsCIEXYZ){white.of[0], white.of[1], white.of[2]}, &light,
               &(cmsCIELab){lab.of[0], lab.of[1], lab.of[2]});
    return (struct triple){{light.X, light.Y, light.Z}};
}

double lab_difference(struct triple a, struct triple b)
{
    return cmsCIE2000DeltaE(&(cmsCIELab){a.of[0], a.of[1], a.of[2]},
                            &(cmsCIELab){b.of[0], b.of[1], b.of[2]}, 1, 1, 1);
}

bool color_temperature(struct chromaticity chromaticity, double *kelvin)
{
    if (chromaticity.x < 0.25 || chromaticity.x > 0.5 || chromaticity.y < 0.24 ||
        chromaticity.y > 0.45)
        return false;
    double n = (chromaticity.x - 0.3320) / (0.1858 - chromaticity.y);
    *kelvin = ((449 * n + 3525) * n + 6823.3) * n + 5520.33;
    return *kelvin > 2000 && *kelvin < 15000;
}

struct matrix gamut_matrix(const struct gamut *gamut, struct chromaticity white)
{
    struct matrix matrix, inverse = {0};
    for (size_t color = 0; color < COLORS; color++)
        matrix_set_column(&matrix, color, light_of(gamut->primaries[color], 1));
    matrix_invert(&matrix, &inverse);
    struct triple shares = matrix_apply(&inverse, light_of(white, 1));
    for (size_t color = 0; color < COLORS; color++)
        matrix_set_column(&matrix, color, light_of(gamut->primaries[color], shares.of[color]));
    return matrix;
}
