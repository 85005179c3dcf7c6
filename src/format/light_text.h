/* Light and whites, as people and meters write them. */
#ifndef DILA_FORMAT_LIGHT_TEXT_H
#define DILA_FORMAT_LIGHT_TEXT_H

#include "base/error.h"
#include "color/survey.h"

/* Fails unless a meter could have read that. */
bool light_check(struct triple light, struct error *error);
/* Three numbers, X, Y and Z. Cuts up `line`. */
bool light_parse(char *line, struct triple *light, struct error *error);
bool light_from_xyy(struct triple xyy, struct triple *light, struct error *error);
/* "d65" or "X,Y". */
bool white_parse(const char *text, struct chromaticity *white, struct error *error);

/* "MEAN" or "MEAN,WORST". NULL and "" give the usual one. */
bool tolerance_parse(const char *text, struct tolerance *tolerance, struct error *error);
/* In cd/m2, or with "fL" after the number. */
bool luminance_parse(const char *text, double *nits, struct error *error);

#endif
