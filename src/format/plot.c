#include "format/plot.h"

#include <string.h>

/* A braille cell has two columns of four dots. */
enum { DOTS_ACROSS = 2, DOTS_DOWN = 4 };

void plot_init(struct plot *plot, int width, int height)
{
    memset(plot, 0, sizeof *plot);
    plot->width = clamp(width, 1, PLOT_WIDTH);
    plot->height = clamp(height, 1, PLOT_HEIGHT);
}

static int dot_row(const struct plot *plot, int entry)
{
    int last = plot->height * DOTS_DOWN - 1;
    return last - (clamp(entry, 0, GAMMA_TOP) * last + GAMMA_TOP / 2) / GAMMA_TOP;
}

void plot_locate(const struct plot *plot, int index, int entry, int *row, int *column)
{
    *row = dot_row(plot, entry) / DOTS_DOWN;
    *column = index * (plot->width * DOTS_ACROSS - 1) / (GAMMA_POINTS - 1) / DOTS_ACROSS;
}

void plot_line(struct plot *plot, const int points[GAMMA_POINTS], enum pen pen)
{
    static const uint8_t bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    int last = plot->width * DOTS_ACROSS - 1, before = dot_row(plot, points[0]);
    for (int x = 0; x <= last; x++) {
        int y = dot_row(plot, points[(x * (GAMMA_POINTS - 1) + last / 2) / last]);
        /* A curve is joined up where it is steep. The target stays dotted. */
        int from = pen == PEN_TARGET ? y : LESSER(y, before + 1),
            to = pen == PEN_TARGET ? y : GREATER(y, before - 1);
        for (int dot = from; dot <= to && (pen != PEN_TARGET || x % 3 == 0); dot++) {
            struct plot_cell *cell = &plot->cells[dot / DOTS_DOWN][x / DOTS_ACROSS];
            cell->dots |= bits[dot % DOTS_DOWN][x % DOTS_ACROSS];
            cell->pens |= (uint8_t)pen;
        }
        before = y;
    }
}

void plot_curve(struct plot *plot, const struct curve *curve)
{
    static const enum pen pens[COLORS] = {PEN_RED, PEN_GREEN, PEN_BLUE};
    for (size_t color = 0; color < COLORS; color++)
        plot_line(plot, curve->points[color], pens[color]);
}

struct phrase plot_glyph(const struct plot_cell *cell, bool unicode)
{
    if (!cell->dots)
        return phrase_of(" ");
    if (!unicode)
        return phrase_of("%c", ".rg+b++*"[cell->pens & PEN_WHITE]);
    return phrase_of("\xE2%c%c", 0xA0 | cell->dots >> 6, 0x80 | (cell->dots & 0x3F));
}
