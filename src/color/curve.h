/* The three gamma tables as numbers, and how a signal finds its place in them. */
#ifndef DILA_COLOR_CURVE_H
#define DILA_COLOR_CURVE_H

#include <stdbool.h>
#include <stddef.h>

enum { COLORS = 3, GAMMA_POINTS = 256, GAMMA_TOP = 1023 };

extern const char *const color_names[COLORS];

struct curve {
    int points[COLORS][GAMMA_POINTS];
};

enum input_level { LEVEL_STANDARD, LEVEL_ENHANCED, LEVEL_SUPER_WHITE, INPUT_LEVELS };

extern const char *const input_level_names[INPUT_LEVELS];

/* A bit for each input level. */
typedef unsigned level_set;
enum { ANY_LEVEL = (1 << INPUT_LEVELS) - 1 };

/* A signal runs from 0 at reference black to 1 at reference white. Its index need not be whole. */
double level_index(enum input_level level, double signal);
double level_signal(enum input_level level, int index);

/* How hard a colour is driven by a signal, from 0 to 1. */
double curve_drive(const struct curve *curve, size_t color, enum input_level level, double signal);
/* The curve whose drive is the signal itself. */
void curve_straight(struct curve *curve, enum input_level level);
/* Whether no entry is above GAMMA_TOP, as one may be in a table of unconfirmed layout. */
bool curve_is_in_range(const struct curve *curve);
/* Whether its highest entry suggests a scale of 255. */
bool curve_looks_eight_bit(const struct curve *curve);
/* The input levels that its shape allows: all of them, unless it plainly shows where black or white
 * is. */
level_set curve_levels(const struct curve *curve);

#endif
