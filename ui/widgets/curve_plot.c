#include "ui/widgets/curve_plot.h"

#include "catalog/setting.h"
#include "format/user/curve_file.h"
#include "ui/widgets/label.h"

#include <stdlib.h>
#include <string.h>

enum { SCALE_WIDTH = 5 };

static enum style style_of(unsigned pens)
{
    static const enum style styles[] = {STYLE_FAINT, STYLE_RED,   STYLE_GREEN, STYLE_WARNING,
                                        STYLE_BLUE,  STYLE_PLAIN, STYLE_KEY,   STYLE_PLAIN};
    return styles[pens & PEN_WHITE];
}

static void draw_legend(struct canvas canvas, const struct curve_plot *what)
{
    static const char *const quantities[PLOT_VIEWS] = {"Light %", "Gamma", "Entry"};
    static const enum style styles[COLORS] = {STYLE_RED, STYLE_GREEN, STYLE_BLUE};
    const struct curve *curve = what->curve;
    bool alike = memcmp(curve->points[0], curve->points[1], sizeof curve->points[0]) == 0 &&
                 memcmp(curve->points[0], curve->points[2], sizeof curve->points[0]) == 0;
    int column = draw(canvas, 0, 0, STYLE_TITLE, "%s  ", quantities[what->view]);
    for (size_t color = 0; !alike && color < COLORS; color++)
        column = draw(canvas, 0, column, styles[color], "%c", "RGB"[color]);
    column = draw(canvas, 0, column, STYLE_PLAIN, "%s %s  ",
                  !alike                  ? ""
                  : canvas.theme->unicode ? "━━"
                                          : "**",
                  what->name);
    if (what->target)
        draw(canvas, 0, column, STYLE_FAINT, "··· %s", what->target->name.text);
}

/* Each axis gets as many marks as there is room for. */
static void draw_axes(struct canvas canvas, const struct plot *plot)
{
    bool entries = plot->view == PLOT_TABLE;
    int rises = plot->height >= 20 && !entries ? 10
                : plot->height < 6             ? 1
                : plot->view == PLOT_GAMMA     ? 5
                : plot->height < 10            ? 2
                                               : 4,
        runs = entries             ? 5
               : plot->width >= 70 ? 10
                                   : 4;
    for (int row = 0; row < plot->height; row++)
        draw(canvas, row, SCALE_WIDTH - 1, STYLE_FRAME, "│");
    for (int i = 0; i <= rises; i++) {
        double value = plot->low + (plot->high - plot->low) * i / rises;
        int row = plot_row(plot, value);
        draw(canvas, row,
             draw(canvas, row, 0, STYLE_FAINT, "%4.*f", plot->view == PLOT_GAMMA, value),
             STYLE_FRAME, "┤");
    }
    draw_repeated(canvas, plot->height,
                  draw(canvas, plot->height, SCALE_WIDTH - 1, STYLE_FRAME, "╰"), STYLE_FRAME, "─",
                  plot->width);
    for (int i = 0; i <= runs; i++) {
        const struct phrase label = phrase_of("%d%s", i * (entries ? GAMMA_POINTS - 1 : 100) / runs,
                                              i == 0 ? entries ? " index" : " %" : "");
        int column = SCALE_WIDTH + plot_column(plot, (double)i / runs),
            width = text_width(label.text);
        draw(canvas, plot->height, column, STYLE_FRAME, "┬");
        draw(canvas, plot->height + 1,
             i ? LESSER(column - width / 2, canvas.width - width) : column, STYLE_FAINT, "%s",
             label.text);
    }
}

void curve_plot_draw(struct canvas canvas, const struct curve_plot *what)
{
    struct plot plot;
    draw_legend(canvas, what);
    canvas = canvas_part(canvas, 1, 0, canvas.height, canvas.width);
    plot_init(&plot, canvas.width - SCALE_WIDTH, canvas.height - 2, what->view);
    if (what->target)
        plot_target(&plot, &what->target->curve, what->target->level);
    plot_curve(&plot, what->curve, what->level);
    draw_axes(canvas, &plot);
    for (int row = 0; row < plot.height; row++)
        for (int column = 0; column < plot.width; column++) {
            const struct plot_cell *cell = &plot.cells[row][column];
            if (cell->dots)
                draw(canvas, row, SCALE_WIDTH + column, style_of(cell->pens), "%s",
                     plot_glyph(cell, canvas.theme->unicode).text);
        }
    if (what->marks_point)
        draw(canvas, plot_row(&plot, what->curve->points[what->color][what->index]),
             SCALE_WIDTH + plot_column(&plot, (double)what->index / (GAMMA_POINTS - 1)),
             STYLE_CHOSEN, "◆");
}

bool value_is_confirmed(const struct view *view, const char *name, struct phrase *text)
{
    struct shown shown = label_value(view, setting_named(name));
    if (shown.value)
        *text = value_text(shown.value, view->identity);
    return shown.value && !*shown.mark;
}

bool tables_apply(const struct view *view)
{
    static const char *const selectors[] = {"gamma", "gamma-value"};
    struct place place = {0};
    for (size_t i = 0; i < COUNT_OF(selectors); i++)
        if (value_is_confirmed(view, selectors[i], &(struct phrase){""}))
            place_add_value(&place,
                            &projector_reading(view->projector, setting_named(selectors[i]))->value,
                            view->identity);
    return identity_is_from(view->identity, "x5000") &&
           place_selection(&place, setting_named("gamma-value")) &&
           place_has_tables(&place, view->identity, &(struct error){0});
}

bool tables_on_show(const struct view *view, struct curve *curve)
{
    struct curve read;
    size_t confirmed = 0;
    for (size_t color = 0; color < COLORS && tables_apply(view); color++) {
        struct shown table = label_value(view, curve_setting(color));
        if (table.value && !*table.mark) {
            curve_from_table(&read, color, table.value);
            confirmed++;
        }
    }
    if (confirmed == COLORS)
        *curve = read;
    return confirmed == COLORS;
}

enum input_level input_level_on_show(const struct view *view)
{
    struct phrase name;
    bool told = projector_can_read(view->projector, setting_named("input-level")) &&
                value_is_confirmed(view, "input-level", &name);
    for (enum input_level level = 0; told && level < INPUT_LEVELS; level++)
        if (strcmp(name.text, input_level_names[level]) == 0)
            return level;
    return LEVEL_STANDARD;
}
