#include "chart/plot.h"
#include "base/base.h"
#include "color/transfer.h"

#include <math.h>
#include <string.h>

/* A braille cell has two columns of four dots. */
enum { DOTS_ACROSS = 2, DOTS_DOWN = 4 };

void plot_init(struct plot *plot, int width, int height, enum plot_view view)
{
    static const double ranges[PLOT_VIEWS][2] = {{0, 100}, {1.8, 2.8}, {0, GAMMA_TOP}};
    memset(plot, 0, sizeof *plot);
    plot->width = clamp(width, 1, PLOT_WIDTH);
    plot->height = clamp(height, 1, PLOT_HEIGHT);
    plot->view = view;
    plot->low = ranges[view][0];
    plot->high = ranges[view][1];
}

static int dot_row(const struct plot *plot, double value)
{
    int last = plot->height * DOTS_DOWN - 1;
    return last - (int)lround(within_unit((value - plot->low) / (plot->high - plot->low)) * last);
}

int plot_row(const struct plot *plot, double value)
{
    return dot_row(plot, value) / DOTS_DOWN;
}

int plot_column(const struct plot *plot, double across)
{
    return (int)lround(across * (plot->width * DOTS_ACROSS - 1)) / DOTS_ACROSS;
}

struct line {
    const struct curve *curve;
    size_t color;
    enum input_level level;
};

/* False where there is nothing to draw. */
static bool value_at(const struct plot *plot, const struct line *line, double across, double *value)
{
    if (plot->view == PLOT_TABLE) {
        *value = line->curve->points[line->color][lround(across * (GAMMA_POINTS - 1))];
        return true;
    }
    double drive = curve_drive(line->curve, line->color, line->level, across);
    if (plot->view == PLOT_LIGHT) {
        *value = 100 * pow(drive, STRAIGHT_GAMMA);
        return true;
    }
    /* Near the ends, the rounding of the table would be all that shows. */
    double white = curve_drive(line->curve, line->color, line->level, 1);
    if (across < 0.03 || across > 0.95 || drive <= 0 || white <= 0)
        return false;
    *value = STRAIGHT_GAMMA * log(drive / white) / log(across);
    return *value >= plot->low && *value <= plot->high;
}

static void plot_line(struct plot *plot, const struct line *line, enum pen pen)
{
    static const uint8_t bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    for (int x = 0, last = plot->width * DOTS_ACROSS - 1, before = -1; x <= last; x++) {
        double value;
        int y = value_at(plot, line, (double)x / last, &value) ? dot_row(plot, value) : -1;
        /* A curve is joined up where it is steep. The target stays dotted. */
        bool joined = pen != PEN_TARGET && before >= 0;
        int from = joined ? LESSER(y, before + 1) : y, to = joined ? GREATER(y, before - 1) : y;
        for (int dot = from; y >= 0 && dot <= to && (pen != PEN_TARGET || x % 3 == 0); dot++) {
            struct plot_cell *cell = &plot->cells[dot / DOTS_DOWN][x / DOTS_ACROSS];
            cell->dots |= bits[dot % DOTS_DOWN][x % DOTS_ACROSS];
            cell->pens |= (uint8_t)pen;
        }
        before = y;
    }
}

void plot_curve(struct plot *plot, const struct curve *curve, enum input_level level)
{
    static const enum pen pens[COLORS] = {PEN_RED, PEN_GREEN, PEN_BLUE};
    for (size_t color = 0; color < COLORS; color++)
        plot_line(plot, &(struct line){curve, color, level}, pens[color]);
}

void plot_target(struct plot *plot, const struct curve *curve, enum input_level level)
{
    plot_line(plot, &(struct line){curve, 1, level}, PEN_TARGET);
}

struct phrase plot_glyph(const struct plot_cell *cell, bool unicode)
{
    if (!cell->dots)
        return phrase_of(" ");
    if (!unicode)
        return phrase_of("%c", ".rg+b++*"[cell->pens & PEN_WHITE]);
    return phrase_of("\xE2%c%c", 0xA0 | cell->dots >> 6, 0x80 | (cell->dots & 0x3F));
}
