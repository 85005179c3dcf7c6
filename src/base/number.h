/* Reads decimal numbers strictly: the whole string, or nothing. */
#ifndef DILA_BASE_NUMBER_H
#define DILA_BASE_NUMBER_H

#include "base/error.h"
#include "base/text.h"

#define UNITS_OF_LIGHT "nits nit cd/m2 cd/m²"

/* Takes a point or a comma before the fraction. */
bool number_real(const char *text, double *value);

/* `what` names the number in the error. */
bool number_whole(const char *what, const char *text, int low, int high, int *value,
                  struct error *error);
bool number_within(const char *what, const char *text, double low, double high, double *value,
                   struct error *error);
/* A copy with no unit at its end. `units` are space-separated, and in any case. */
struct phrase number_without(const char *text, const char *units);
bool number_seconds(const char *what, const char *text, double low, double high, usec *duration,
                    struct error *error);

#endif
