/* Colorimetry. A light is a triple of CIE 1931 X, Y and Z, with Y in cd/m2. */
#ifndef DILA_COLOR_LIGHT_H
#define DILA_COLOR_LIGHT_H

#include "color/curve.h"
#include "color/matrix.h"

struct chromaticity {
    double x, y;
};

#define D65 ((struct chromaticity){0.3127, 0.3290})

struct gamut {
    const char *name, *label;
    struct chromaticity primaries[COLORS];
};

enum { GAMUTS = 3 };
/* The first is BT.709. */
extern const struct gamut gamuts[GAMUTS];

double light_nits(struct triple light);
/* False where there is no light to have a colour. */
bool light_chromaticity(struct triple light, struct chromaticity *chromaticity);
struct triple light_of(struct chromaticity chromaticity, double nits);
double chromaticity_distance(struct chromaticity a, struct chromaticity b);
/* CIELAB, as seen beside `white`. */
struct triple light_lab(struct triple light, struct triple white);
struct triple lab_light(struct triple lab, struct triple white);
/* CIEDE2000. */
double lab_difference(struct triple a, struct triple b);
/* In kelvin, by McCamy's formula. False for a colour too far from white to have one. */
bool color_temperature(struct chromaticity chromaticity, double *kelvin);
/* From linear red, green and blue to light, such that 1, 1, 1 is `white` with Y 1. */
struct matrix gamut_matrix(const struct gamut *gamut, struct chromaticity white);

#endif
