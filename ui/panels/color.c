/* Color: white balance, and the six-colour management grid. */
#include "ui/panels/panel.h"
#include "ui/widgets/label.h"

static void add_grid(const struct panel_call *call)
{
    const struct view *view = call->view;
    struct rows *rows = call->rows;
    static const char *const colors[] = {"red",  "orange", "yellow", "green",
                                         "cyan", "blue",   "magenta"};
    static const char *const measures[] = {"axis", "hue", "saturation", "brightness"};
    struct row axis;
    bool has_axis = row_resolve(view, "cms-red-axis", &axis);
    struct row heading = {ROW_HEADING};
    snprintf(heading.detail, sizeof heading.detail, "%s%s", has_axis ? "   Axis  " : "",
             "    Hue     Sat.  Bright.");
    rows_add(rows, &heading);
    for (size_t color = 0; color < COUNT_OF(colors); color++) {
        int cell = 0;
        for (size_t measure = !has_axis; measure < COUNT_OF(measures); measure++) {
            struct row row;
            if (!row_resolve(view, phrase_of("cms-%s-%s", colors[color], measures[measure]).text,
                             &row))
                continue;
            /* A line with a hole in it is a line of plain rows. */
            if (cell++ == (int)measure - !has_axis) {
                row.cell = cell;
                snprintf(row.label, sizeof row.label, "%.31s", label_of(colors[color]).text);
            }
            rows_add(rows, &row);
        }
    }
}

const struct panel color_panel = {
    .name = "color",
    .hints = HINTS_ROWS,
    .names = "color-temp color-temp-correction gain-red gain-green gain-blue offset-red "
             "offset-green offset-blue | color-management",
    .add_rows = add_grid,
};
