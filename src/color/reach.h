/* What a display with three primaries can show of a gamut. */
#ifndef DILA_COLOR_REACH_H
#define DILA_COLOR_REACH_H

#include "color/light.h"

/* The share of the gamut's area that lies within the display's, in CIE 1976 u'v'. */
double reach_coverage(const struct gamut *display, const struct gamut *gamut);
/* `wanted` if the display can show it; else the nearest colour, by CIEDE2000, that it can show and
 * that has the same hue in CIELAB. `to_shares` takes light to the display's linear red, green and
 * blue, which are 1 for `white`. */
struct triple reach_nearest(const struct matrix *to_shares, struct triple white,
                            struct triple wanted);

#endif
