/* Color: white balance, and the six-colour management grid. */
#include "ui/label.h"
#include "ui/panels/panel.h"

static void add_grid(struct ui *ui, struct rows *rows)
{
    static const char *const colors[] = {"red", "yellow", "green", "cyan", "blue", "magenta"};
    static const char *const measures[] = {"axis", "hue", "saturation", "brightness"};
    rows_add(rows, &(struct row){ROW_HEADING, .detail = "   Axis      Hue     Sat.  Bright."});
    for (size_t color = 0; color < COUNT_OF(colors); color++) {
        int cell = 0;
        for (size_t measure = 0; measure < COUNT_OF(measures); measure++) {
            struct row row;
            if (!row_resolve(ui, phrase_of("cms-%s-%s", colors[color], measures[measure]).text,
                             &row))
                continue;
            /* A line with a hole in it is a line of plain rows. */
            if (cell++ == (int)measure) {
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
    .draw = panel_draw_rows,
    .add_rows = add_grid,
};
