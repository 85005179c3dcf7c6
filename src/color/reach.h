/* What a display with three primaries can show of a gamut. */
#ifndef DILA_COLOR_REACH_H
#define DILA_COLOR_REACH_H

#include "color/light.h"

/* The share of the gamut's area that lies within the display's, in CIE 1976 u'v'. */
double reach_coverage(const struct gamut *display, const struct gamut *gamut);
/* `to_shares` takes light to the display's linear red, green and blue, which are 1 for white. */
bool reach_includes(const struct matrix *to_shares, struct triple light);

#endif
