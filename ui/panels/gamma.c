/* Gamma: the bank and its adjustments, and a plot of the curve where it is known. */
#include "ui/panels/gamma.h"

#include "base/number.h"
#include "command/target_curve.h"
#include "format/plot.h"
#include "ui/label.h"
#include "ui/overlays/overlay.h"
#include "ui/panels/panel.h"

#include <math.h>
#include <string.h>

static enum style style_of(unsigned pens)
{
    static const enum style styles[] = {STYLE_FAINT, STYLE_RED,   STYLE_GREEN, STYLE_WARNING,
                                        STYLE_BLUE,  STYLE_PLAIN, STYLE_KEY,   STYLE_PLAIN};
    return styles[pens & PEN_WHITE];
}

void gamma_plot(struct canvas canvas, const struct curve *curve, const struct curve *target,
                int index, size_t color)
{
    struct plot plot;
    plot_init(&plot, canvas.width - 1, canvas.height - 1);
    if (target)
        plot_line(&plot, target->points[0], PEN_TARGET);
    plot_curve(&plot, curve);
    for (int row = 0; row < plot.height; row++) {
        draw(canvas, row, 0, STYLE_FRAME, "│");
        for (int column = 0; column < plot.width; column++) {
            const struct plot_cell *cell = &plot.cells[row][column];
            if (cell->dots)
                draw(canvas, row, column + 1, style_of(cell->pens), "%s",
                     plot_glyph(cell, canvas.theme->unicode).text);
        }
    }
    draw_repeated(canvas, plot.height, draw(canvas, plot.height, 0, STYLE_FRAME, "╰"), STYLE_FRAME,
                  "─", plot.width);
    if (index >= 0) {
        int row, column;
        plot_locate(&plot, index, curve->points[color][index], &row, &column);
        draw(canvas, row, column + 1, STYLE_CHOSEN, "◆");
    }
}

static bool is_confirmed_as(struct ui *ui, const char *name, struct phrase *text)
{
    struct shown shown = label_value(ui, setting_named(name));
    if (shown.value)
        *text = value_text(shown.value, &ui->context.projector->identity);
    return shown.value && !*shown.mark;
}

/* Whether the tables are what shapes the picture now. */
static bool tables_apply(struct ui *ui)
{
    struct phrase bank, value;
    return identity_is_from(&ui->context.projector->identity, "x5000") &&
           is_confirmed_as(ui, "gamma-value", &value) && strcmp(value.text, "import") == 0 &&
           (!is_confirmed_as(ui, "gamma", &bank) || choice_is_custom(bank.text) ||
            starts_with(bank.text, "unknown"));
}

bool gamma_tables(struct ui *ui, struct curve *curve)
{
    struct curve read;
    size_t confirmed = 0;
    for (size_t color = 0; color < COLORS && tables_apply(ui); color++) {
        struct shown table = label_value(ui, curve_setting(color));
        if (table.value && !*table.mark) {
            curve_from_table(&read, color, table.value);
            confirmed++;
        }
    }
    if (confirmed == COLORS)
        *curve = read;
    return confirmed == COLORS;
}

static void draw_curve(struct ui *ui, struct canvas canvas)
{
    struct curve curve;
    struct phrase bank, value;
    double gamma;
    if (gamma_tables(ui, &curve)) {
        gamma_plot(canvas, &curve, &ui->target.curve, -1, 0);
        draw(canvas, 0, 2, STYLE_FAINT, "Tables, as read");
        draw(canvas, 1, 2, STYLE_FAINT, "··· target");
    } else if (is_confirmed_as(ui, "gamma", &bank) && choice_is_custom(bank.text) &&
               is_confirmed_as(ui, "gamma-value", &value) && number_real(value.text, &gamma)) {
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            curve.points[0][i] = curve.points[1][i] = curve.points[2][i] =
                (int)lround(GAMMA_TOP * pow((double)i / (GAMMA_POINTS - 1), gamma));
        gamma_plot(canvas, &curve, NULL, -1, 0);
        draw(canvas, 0, 2, STYLE_FAINT, "Light against signal");
        draw(canvas, 1, 2, STYLE_FAINT, "computed for %s", value.text);
    } else {
        struct canvas inside = draw_outline(canvas, STYLE_FRAME);
        draw_centered(inside, inside.height / 2, STYLE_FAINT, "The curve is not known.");
    }
}

static void draw_gamma(struct ui *ui, struct canvas canvas)
{
    struct canvas rows, drawing;
    panel_split(canvas, 11, &rows, &drawing);
    panel_draw_rows(ui, rows);
    draw_curve(ui, drawing);
}

static void add_rows(struct ui *ui, struct rows *rows)
{
    struct row edit = {ROW_COMMAND, "curve", "Curve", .command = "open gamma-table-red",
                       .detail = "edit…"};
    struct row target = {ROW_COMMAND, "target", "Target", .command = "target"};
    snprintf(target.detail, sizeof target.detail, "%.39s", ui->target.name.text);
    if (tables_apply(ui)) {
        rows_add(rows, &edit);
        rows_add(rows, &target);
        rows_add(rows, &(struct row){ROW_COMMAND, "save", "Save", .command = "console curve get",
                                     .detail = "to a file…"});
        rows_add(rows, &(struct row){ROW_COMMAND, "load", "Load", .command = "console curve put",
                                     .detail = "from a file…"});
    }
}

static void offer_targets(struct ui *ui)
{
    static const char *const presets[] = {"--gamma 2.2", "--gamma 2.3",
                                          "--gamma 2.4", "--eotf bt1886 --black 0.005 --peak 50",
                                          "--eotf srgb", "--eotf pq --peak 100 --source-peak 1000",
                                          "--eotf hlg"};
    struct picker *picker =
        picker_open(ui, "Target (:target takes any options)", answer_by_command);
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        picker_add(picker, presets[i], "", phrase_of("target %s", presets[i]).text, false);
}

bool gamma_set_target(struct ui *ui, char *const *words, size_t count, struct error *error)
{
    struct command command;
    if (count == 0) {
        offer_targets(ui);
        return true;
    }
    bool ok = command_split(words, count, &command, error);
    struct call call = {.context = &ui->context, .options = command.options, .error = error};
    ok = ok &&
         ((command.count == 0 && target_is_given(&call)) ||
          fail_usage(error, "target takes the options of curve make")) &&
         target_curve(&call, &ui->target.curve);
    for (size_t i = 0; ok && i < count; i++)
        ui->target.name = phrase_of("%s%s%s", i ? ui->target.name.text : "", i ? " " : "",
                                    words[i] + strspn(words[i], "-"));
    command_free(&command);
    return ok;
}

const struct panel gamma_panel = {
    .name = "gamma",
    .hints = HINTS_ROWS,
    .names = "gamma gamma-value",
    .draw = draw_gamma,
    .add_rows = add_rows,
    .last_names = "| tone-white tone-red tone-green tone-blue | dark-level dark-level-white "
                  "dark-level-red dark-level-green dark-level-blue | bright-level "
                  "bright-level-white bright-level-red bright-level-green bright-level-blue",
};
