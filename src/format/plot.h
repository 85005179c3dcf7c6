/* Draws curves into character cells, for the shell and the Gamma panel. */
#ifndef DILA_FORMAT_PLOT_H
#define DILA_FORMAT_PLOT_H

#include "base/text.h"
#include "format/curve.h"

enum { PLOT_WIDTH = 200, PLOT_HEIGHT = 60 };

/* The first three are the colours of a curve. */
enum pen { PEN_RED = 1, PEN_GREEN = 2, PEN_BLUE = 4, PEN_WHITE = 7, PEN_TARGET = 8 };

struct plot {
    int width, height;
    struct plot_cell {
        uint8_t dots, pens;
    } cells[PLOT_HEIGHT][PLOT_WIDTH];
};

/* Sizes beyond the limits are cut. */
void plot_init(struct plot *plot, int width, int height);
void plot_line(struct plot *plot, const int points[GAMMA_POINTS], enum pen pen);
void plot_curve(struct plot *plot, const struct curve *curve);
/* The cell of a table entry. Row 0 is the top. */
void plot_locate(const struct plot *plot, int index, int entry, int *row, int *column);
/* Braille, or in ASCII a letter for the colour. */
struct phrase plot_glyph(const struct plot_cell *cell, bool unicode);

#endif
