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

bool light_is_unseen(struct triple light)
{
    return triple_length(light) == 0;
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

static const double pq_m1 = 2610.0 / 16384, pq_m2 = 2523.0 / 32, pq_c1 = 3424.0 / 4096,
                    pq_c2 = 2413.0 / 128, pq_c3 = 2392.0 / 128;

double pq_nits(double signal)
{
    double root = pow(fmin(fmax(signal, 0), 1), 1 / pq_m2);
    return 10000 * pow(fmax(root - pq_c1, 0) / (pq_c2 - pq_c3 * root), 1 / pq_m1);
}

double pq_signal(double nits)
{
    double power = pow(fmax(nits, 0) / 10000, pq_m1);
    return pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

/* ICtCp of ITU-R BT.2100, with Ct halved. Both matrices are in 4096ths. */
static struct triple itp_of(struct triple light)
{
    static const struct matrix to_cones = {{{1688, 2146, 262}, {683, 2951, 462}, {99, 309, 3688}}},
                               to_itp = {{{2048, 2048, 0},
                                          {3305, -6806.5, 3501.5},
                                          {17933, -17390, -543}}};
    const struct matrix to_light = gamut_matrix(&gamuts[GAMUT_BT2020], D65);
    struct matrix to_rgb;
    matrix_invert(&to_light, &to_rgb);
    struct triple cones = matrix_apply(&to_cones, matrix_apply(&to_rgb, light));
    for (size_t i = 0; i < 3; i++)
        cones.of[i] = pq_signal(cones.of[i] / 4096) / 4096;
    return matrix_apply(&to_itp, cones);
}

double light_difference_itp(struct triple a, struct triple b)
{
    return 720 * triple_length(triple_add(itp_of(a), itp_of(b), -1));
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
