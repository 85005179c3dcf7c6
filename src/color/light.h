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

enum { GAMUT_BT709, GAMUT_P3, GAMUT_BT2020, GAMUTS };
extern const struct gamut gamuts[GAMUTS];

double light_nits(struct triple light);
/* Exactly 0 0 0 is what a meter gives for less than it can see. */
bool light_is_unseen(struct triple light);
/* False where there is no light to have a colour. */
bool light_chromaticity(struct triple light, struct chromaticity *chromaticity);
struct triple light_of(struct chromaticity chromaticity, double nits);
double chromaticity_distance(struct chromaticity a, struct chromaticity b);
/* CIELAB, as seen beside `white`. */
struct triple light_lab(struct triple light, struct triple white);
struct triple lab_light(struct triple lab, struct triple white);
/* CIEDE2000. */
double lab_difference(struct triple a, struct triple b);
/* Delta E ITP, of ITU-R BT.2124. */
double light_difference_itp(struct triple a, struct triple b);
/* SMPTE ST 2084, both ways. */
double pq_nits(double signal);
double pq_signal(double nits);
/* In kelvin, by McCamy's formula. False for a colour too far from white to have one. */
bool color_temperature(struct chromaticity chromaticity, double *kelvin);
/* From linear red, green and blue to light, such that 1, 1, 1 is `white` with Y 1. */
struct matrix gamut_matrix(const struct gamut *gamut, struct chromaticity white);

#endif
