/* Gamma: the bank and its adjustments, and a plot of the curve where it is known. */
#include "base/number.h"
#include "catalog/setting.h"
#include "color/transfer.h"
#include "ui/panels/panel.h"
#include "ui/widgets/curve_plot.h"

/* The gamma that the projector names: that of a custom bank, or the name of a preset. */
static bool named_gamma(const struct view *view, struct phrase *name, double *gamma)
{
    return value_is_confirmed(view, "gamma", name) &&
           (!choice_is_custom(name->text) || value_is_confirmed(view, "gamma-value", name)) &&
           number_real(name->text, gamma);
}

static void draw_curve(const struct view *view, enum plot_view shown, struct canvas canvas)
{
    struct curve curve;
    struct phrase name;
    double gamma;
    if (tables_on_show(view, &curve)) {
        curve_plot_draw(canvas, &(struct curve_plot){shown, &curve, input_level_on_show(view),
                                                     "Tables, as read", view->target});
    } else if (named_gamma(view, &name, &gamma)) {
        transfer_curve(&(struct transfer){EOTF_POWER, gamma, .peak = 100}, NULL, &curve);
        curve_plot_draw(canvas, &(struct curve_plot){shown == PLOT_TABLE ? PLOT_LIGHT : shown,
                                                     &curve, LEVEL_STANDARD,
                                                     phrase_of("computed for %s", name.text).text});
    } else {
        struct canvas inside = draw_outline(canvas, STYLE_FRAME);
        draw_centered(inside, inside.height / 2, STYLE_FAINT,
                      tables_apply(view) ? "The tables have not been read."
                                         : "The curve is not known.");
    }
}

static void draw_gamma(const struct panel_call *call, struct canvas canvas)
{
    struct canvas rows, drawing;
    rows_split(canvas, 11, &rows, &drawing);
    rows_draw(call->view, call->rows, rows);
    drawing.height = LESSER(drawing.height, drawing.width / 2);
    draw_curve(call->view, *(const enum plot_view *)call->state, drawing);
}

static void add_rows(const struct panel_call *call)
{
    static const char *const views[PLOT_VIEWS] = {"Light", "Gamma per point", "Table entries"};
    struct row target = {ROW_COMMAND, "target", "Target", .command = "target"},
               plot = {ROW_OWN, "plot", "Plot"};
    struct phrase name;
    double gamma;
    bool tables = tables_apply(call->view);
    snprintf(target.detail, sizeof target.detail, "%.39s", call->view->target->name.text);
    snprintf(plot.detail, sizeof plot.detail, "%s", views[*(const enum plot_view *)call->state]);
    if (tables) {
        rows_add(call->rows, &(struct row){ROW_COMMAND, "curve", "Curve",
                                           .command = "open gamma-table-red", .detail = "edit…"});
        rows_add(call->rows, &target);
        rows_add(call->rows, &(struct row){ROW_COMMAND, "save", "Save",
                                           .command = "console curve get", .detail = "to a file…"});
        rows_add(call->rows,
                 &(struct row){ROW_COMMAND, "load", "Load", .command = "console curve put",
                               .detail = "from a file…"});
    }
    if (tables || named_gamma(call->view, &name, &gamma))
        rows_add(call->rows, &plot);
}

static void change_plot(const struct panel_call *call, const struct row *row, int sign)
{
    enum plot_view *shown = call->state;
    int views = tables_apply(call->view) ? PLOT_VIEWS : PLOT_TABLE;
    if (row)
        *shown = (enum plot_view)(((int)*shown + (sign < 0 ? views - 1 : 1)) % views);
}

const struct panel gamma_panel = {
    .name = "gamma",
    .hints = HINTS_ROWS,
    .names = "gamma gamma-value",
    .add_rows = add_rows,
    .last_names =
        "| mapping-level tone-white tone-red tone-green tone-blue | dark-level dark-level-white "
        "dark-level-red dark-level-green dark-level-blue | bright-level "
        "bright-level-white bright-level-red bright-level-green bright-level-blue",
    .draw = draw_gamma,
    .change = change_plot,
    .state_size = sizeof(enum plot_view),
};
