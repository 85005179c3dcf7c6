/* Draws curves into character cells, for the shell and the panels. */
#ifndef DILA_CHART_PLOT_H
#define DILA_CHART_PLOT_H

#include "base/text.h"
#include "color/curve.h"

#include <stdint.h>

enum { PLOT_WIDTH = 240, PLOT_HEIGHT = 80 };

/* The first three are the colours of a curve. */
enum pen { PEN_RED = 1, PEN_GREEN = 2, PEN_BLUE = 4, PEN_WHITE = 7, PEN_TARGET = 8 };

/* What is drawn of a curve. Light and gamma are for a projector that follows STRAIGHT_GAMMA. */
enum plot_view {
    PLOT_LIGHT, /* percent of white, against the signal */
    PLOT_GAMMA, /* the power law through each point */
    PLOT_TABLE, /* entries against their index */
    PLOT_VIEWS
};

struct plot {
    int width, height;
    enum plot_view view;
    double low, high; /* at the bottom and the top */
    struct plot_cell {
        uint8_t dots, pens;
    } cells[PLOT_HEIGHT][PLOT_WIDTH];
};

/* Sizes beyond the limits are cut. */
void plot_init(struct plot *plot, int width, int height, enum plot_view view);
void plot_curve(struct plot *plot, const struct curve *curve, enum input_level level);
/* Dotted. */
void plot_target(struct plot *plot, const struct curve *curve, enum input_level level);
/* The cell of a point, where `across` is from 0 to 1. Row 0 is the top. */
int plot_row(const struct plot *plot, double value);
int plot_column(const struct plot *plot, double across);
/* Braille, or in ASCII a letter for the colour. */
struct phrase plot_glyph(const struct plot_cell *cell, bool unicode);

#endif
